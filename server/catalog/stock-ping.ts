import { hostname } from 'node:os';
import { Group } from '../../connector/groups/index.js';

/** Answers `com.infoengine.soap!ping`. The name has the form that a Java virtual machine gives itself. */
export function ping(): Group {
  return new Group('output', [{ vmname: `${process.pid}@${hostname()}`, date: new Date() }]);
}
