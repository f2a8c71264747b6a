import type { ProcessorNode } from "../runtime/types";

/** The config nodes that are deployed, by id. */
export const processorNodes = new Map<string, ProcessorNode>();
