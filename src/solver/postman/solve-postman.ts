import type { PostmanProblem, PostmanResult } from '../problem.js';
import type { SearchControl } from '../search-control.js';

export interface PostmanControl extends SearchControl {
  method?: 'auto' | 'fpt';
}

export declare function solvePostman(
  problem: PostmanProblem,
  control: PostmanControl,
): Promise<PostmanResult>;
