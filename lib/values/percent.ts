/** A level that is not 0 never reads as 0%. */
export const percentText = (level: number, top: number): string =>
  `${level > 0 ? Math.max(1, Math.round((100 * level) / top)) : 0}%`;
