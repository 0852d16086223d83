export const platformTypes = ['fixed', 'jack-up', 'semi-submersible', 'tension-leg'] as const;
export type PlatformType = (typeof platformTypes)[number];

export const modes = [
  'operating',
  'survival',
  'transit',
  'installation',
  'preloading',
  'accidental',
] as const;
export type Mode = (typeof modes)[number];

/** The modes that each type can be in. A fixed platform that is monitored stands on its foundation. */
export const modesOfType: Readonly<Record<PlatformType, readonly Mode[]>> = {
  fixed: ['operating', 'survival', 'accidental'],
  'jack-up': modes,
  'semi-submersible': ['operating', 'survival', 'transit', 'installation', 'accidental'],
  'tension-leg': ['operating', 'survival', 'transit', 'installation', 'accidental'],
};

export const limitStates = ['ultimate', 'serviceability', 'accidental', 'fatigue'] as const;
export type LimitState = (typeof limitStates)[number];

/** RS Part II 1.4: how much the structure depends on an element. */
export const elementClasses = ['special', 'primary', 'secondary'] as const;
export type ElementClass = (typeof elementClasses)[number];

/** How well a joint can be reached for inspection and repair. */
export const accessClasses = ['good', 'hard', 'none'] as const;
export type Access = (typeof accessClasses)[number];

/** RS Part II 2.4.4.4: assigned by the designer. */
export const jointCategories = ['I', 'II'] as const;
export type JointCategory = (typeof jointCategories)[number];
