import { ARGUMENT_NAMES } from '../../generator/options.js';
import { checkChildren, readAttributes, readFlag } from '../attributes.js';
import type { Task } from '../task.js';

/** Takes the arguments of `dao-gen` as attributes. */
export const generatorTask: Task = {
  unwrapsAttributes: true,
  prepare(element, build) {
    checkChildren(element);
    const { allowNetwork, ...values } = readAttributes(element, [], [...ARGUMENT_NAMES, 'allowNetwork']);
    const options = {
      ...values,
      allowNetwork: readFlag(element, 'allowNetwork', allowNetwork),
      baseDir: build.baseDir,
    };
    return async () => {
      const { generateDao } = await import('../../generator/index.js');
      const { file, status, backup, warnings } = await generateDao(options);
      warnings.forEach((warning) => build.warn(warning));
      if (backup !== undefined) build.log(`Kept the earlier file as ${backup}`);
      build.log(status === 'written' ? `Wrote ${file}` : `${file} is up to date`);
    };
  },
};
