"""Writes the sample files beside it with Unidata's own library: pip install netCDF4; python make.py"""
import netCDF4
import numpy as np

for name, kind in [('classic', 'NETCDF3_CLASSIC'), ('offset64', 'NETCDF3_64BIT_OFFSET'), ('v4', 'NETCDF4')]:
    with netCDF4.Dataset(f'{name}.nc', 'w', format=kind) as file:
        file.createDimension('time', None)
        file.createDimension('leg', 2)
        file.createDimension('slow', 2)

        def variable(name, type, dimensions, values, fill=None, **attributes):
            one = file.createVariable(name, type, dimensions, fill_value=fill, zlib=kind == 'NETCDF4')
            one.setncatts(attributes)
            one[:] = values

        variable('time', 'f8', ('time',), np.arange(5) / 2, units='seconds since 2026-1-5 11:00:00 +01:00')
        strain = np.ma.masked_invalid([0.1, -0.25, np.nan, 1.5, 0])
        variable('sg1', 'i2', ('time',), strain, fill=-999, units='mm/m', scale_factor=0.001, add_offset=0.5)
        variable('load', 'f4', ('time', 'leg'), [[i, 10 + i] for i in range(5)], units='kN', valid_max=np.float32(13))
        variable('slow', 'i4', ('slow',), [0, 10], units='minutes since 2026-01-05T10:00:00Z')
        variable('air', 'i1', ('slow',), [-3, 4], units='degree_C')
        variable('bearing', 'f4', ('leg',), [0, 180])
