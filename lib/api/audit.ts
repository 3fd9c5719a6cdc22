/** The name of the profile that stands for mm-sync as QNX ships it. */
export const QNX_DEFAULT = 'qnx-default';

/** A profile, as it is given: that name, or a unit's mm-sync.conf. */
export type ProfileSource = typeof QNX_DEFAULT | { name: string; text: string };
