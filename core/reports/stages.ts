export const STAGES = ['invited', 'accepted', 'messaged', 'replied', 'interested'] as const;
export type Stage = (typeof STAGES)[number];
