import { writeWsdl } from '../publish/write-wsdl.js';
import { classService } from './class-service.js';
import type { ClassStyle } from './class-style.js';
import { requireSound, taskClasses, unknownClass } from './task-classes.js';
import { readTaskRoot } from './task-root.js';

/** The WSDL of a class, as a server on this task root publishes it. It throws for an error in any of its tasks. */
export function taskClassWsdl(taskRoot: string, soapClass: string, style: ClassStyle = 'encoded'): Promise<string> {
  return new Promise((resolve) => {
    const root = readTaskRoot(taskRoot);
    const classes = taskClasses(root);
    const tasks = classes.get(soapClass);
    // A broken .delegateInfo may be what hides the class.
    if (!tasks)
      throw root.errors.find(({ file }) => file?.endsWith('.delegateInfo')) ?? unknownClass(soapClass, classes.keys());
    const service = classService(requireSound(tasks), root.beans, { className: soapClass, style });
    resolve(writeWsdl(service, 'http://localhost/Windchill/servlet/RPC'));
  });
}
