import { readProject } from './config-file';
import { readTargetFiles, type Target, type TargetRequest } from './target-files';

export type { Target, TargetRequest };

/** Throws InputError for anything that cannot be used. */
export function loadTarget(request: TargetRequest): Target {
  return readTargetFiles(request, readProject);
}
