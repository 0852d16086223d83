# See docs/deployment.md. Platform files go into ./platforms, and secrets into .env.
x-plimsoll:
  &plimsoll # No `image`: two services that build one tag at once can fail, so each gets its own, from the same layers.
  build: { context: .., dockerfile: deploy/Dockerfile }
  restart: unless-stopped
  init: true
  read_only: true
  tmpfs: [/tmp]
  cap_drop: [ALL]
  stop_grace_period: 30s
  # Not on InfluxDB: alarms must work while it is down.
  depends_on:
    mosquitto: { condition: service_healthy }
  environment:
    PLIMSOLL_PLATFORM: /etc/plimsoll/platforms
    PLIMSOLL_HOST: 0.0.0.0
    PLIMSOLL_HTTP_PORT: '8080'
    PLIMSOLL_MQTT_URL: mqtt://mosquitto:1883
    PLIMSOLL_MQTT_USERNAME: plimsoll
    PLIMSOLL_MQTT_PASSWORD: ${MQTT_PASSWORD:?set it in .env}
    PLIMSOLL_INFLUX_URL: http://influxdb:8086
    PLIMSOLL_INFLUX_ORG: plimsoll
    PLIMSOLL_INFLUX_TOKEN: ${INFLUX_TOKEN:?set it in .env}
  healthcheck:
    test:
      [CMD, node, -e, "fetch('http://127.0.0.1:8080/health/ready').then((r) => process.exit(r.ok ? 0 : 1))"]
    interval: 15s
    timeout: 5s
    start_period: 30s

services:
  ingest:
    <<: *plimsoll
    command: [ingest]
    volumes: ['ingest:/data', './platforms:/etc/plimsoll/platforms:ro']

  assess:
    <<: *plimsoll
    command: [assess]
    volumes: ['assess:/data', './platforms:/etc/plimsoll/platforms:ro']
    ports: ['${BIND:-127.0.0.1}:8080:8080']

  mosquitto:
    image: eclipse-mosquitto:2.0.22
    restart: unless-stopped
    environment:
      MQTT_PASSWORD: ${MQTT_PASSWORD:?set it in .env}
    command:
      - sh
      - -ec
      - |
        cd /mosquitto/data
        touch passwords
        mosquitto_passwd -b passwords plimsoll "$$MQTT_PASSWORD"
        chown mosquitto:mosquitto passwords
        chmod 600 passwords
        exec mosquitto -c /mosquitto/config/mosquitto.conf
    volumes: ['./mosquitto:/mosquitto/config:ro', 'mosquitto:/mosquitto/data']
    ports: ['${BIND:-127.0.0.1}:1883:1883']
    healthcheck:
      test: [CMD-SHELL, 'mosquitto_pub -u plimsoll -P "$$MQTT_PASSWORD" -q 1 -t plimsoll/health -n']
      interval: 15s
      timeout: 5s

  influxdb:
    image: influxdb:2.9.1
    restart: unless-stopped
    environment:
      DOCKER_INFLUXDB_INIT_MODE: setup
      DOCKER_INFLUXDB_INIT_USERNAME: admin
      DOCKER_INFLUXDB_INIT_PASSWORD: ${INFLUX_ADMIN_PASSWORD:?set it in .env}
      DOCKER_INFLUXDB_INIT_ORG: plimsoll
      DOCKER_INFLUXDB_INIT_BUCKET: plimsoll
      DOCKER_INFLUXDB_INIT_ADMIN_TOKEN: ${INFLUX_TOKEN:?set it in .env}
      INFLUXD_REPORTING_DISABLED: 'true'
    volumes: ['influxdb:/var/lib/influxdb2', 'influxdb-settings:/etc/influxdb2']
    healthcheck:
      test: [CMD, influx, ping]
      interval: 15s
      timeout: 5s
      start_period: 30s

  grafana:
    image: grafana/grafana:12.4.12
    restart: unless-stopped
    environment:
      GF_SECURITY_ADMIN_PASSWORD: ${GRAFANA_ADMIN_PASSWORD:?set it in .env}
      GF_ANALYTICS_REPORTING_ENABLED: 'false'
      INFLUX_URL: http://influxdb:8086
      INFLUX_TOKEN: ${GRAFANA_INFLUX_TOKEN:-}
    volumes:
      - grafana:/var/lib/grafana
      - ../dashboards/provisioning/influxdb-2.yaml:/etc/grafana/provisioning/datasources/plimsoll.yaml:ro
      - ../dashboards/provisioning/provider.yaml:/etc/grafana/provisioning/dashboards/plimsoll.yaml:ro
      - ../dashboards/json:/etc/grafana/dashboards/plimsoll:ro
    ports: ['${BIND:-127.0.0.1}:3000:3000']
    healthcheck:
      test: [CMD, wget, -q, -O, /dev/null, 'http://127.0.0.1:3000/api/health']
      interval: 15s
      timeout: 5s
      start_period: 60s

volumes:
  ingest:
  assess:
  mosquitto:
  influxdb:
  influxdb-settings:
  grafana:
