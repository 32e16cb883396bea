import type * as z from 'zod';
import type { PARAMS } from './params.ts';
import type { RESULTS } from './results.ts';

export type { Paging, PresenterInfo } from './params.ts';
export type { Status } from './results.ts';

export type Method = keyof typeof PARAMS;
export type Params<M extends Method> = z.output<(typeof PARAMS)[M]>;
export type Result<M extends Method> = z.output<(typeof RESULTS)[M]>;
