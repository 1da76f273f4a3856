// Tries programs until one is a Python that can run the server.
import { execFile } from 'node:child_process';
import { lstat } from 'node:fs/promises';
import * as path from 'node:path';
import { promisify } from 'node:util';

/** Keep the user's packages, PYTHON* variables and the working directory out of the interpreter. */
export const ISOLATED = ['-I', '-S', '-X', 'utf8'];

const MINIMUM_MINOR = 11;
const TIMEOUT_MS = 15_000;
const REPORT =
  'import json, sys; print(json.dumps([sys.version_info[0], sys.version_info[1], sys.executable]))';

export interface Search {
  /** The interpreter itself, even if the candidate was a shim or a launcher. */
  python: string | undefined;
  /** Why each program that exists was passed over. */
  rejected: string[];
}

export async function firstUsable(candidates: string[]): Promise<Search> {
  const rejected: string[] = [];
  for (const candidate of candidates) {
    // Not stat, which fails on the aliases that the Microsoft Store installs.
    if (!(await lstat(candidate).catch(() => undefined))) {
      continue;
    }
    try {
      const [major, minor, python] = await identify(candidate);
      if (major === 3 && minor >= MINIMUM_MINOR) {
        return { python, rejected };
      }
      rejected.push(`${candidate} is Python ${major}.${minor}`);
    } catch {
      rejected.push(`${candidate} does not run as Python 3`);
    }
  }
  return { python: undefined, rejected };
}

async function identify(program: string): Promise<[number, number, string]> {
  const options = { cwd: path.dirname(program), timeout: TIMEOUT_MS, windowsHide: true };
  const { stdout } = await promisify(execFile)(program, [...ISOLATED, '-c', REPORT], options);
  return JSON.parse(stdout) as [number, number, string];
}
