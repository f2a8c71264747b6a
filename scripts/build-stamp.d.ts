export function digestOfSources(root?: string): string;
export function stampBuild(digest: string, root?: string): void;
export function isBuildUpToDate(root?: string): boolean;
