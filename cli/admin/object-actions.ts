import { maskUrls, MASK } from '../../connector/configuration/masking.js';
import {
  queueFactoryKind,
  queueFactoryReference,
  queueKind,
  queueReference,
} from '../../connector/directory/administered-objects.js';
import { bind, listBound, readBound, unbind, type ObjectKind } from '../../connector/directory/bindings.js';
import { withDirectory } from '../../connector/directory/provider.js';
import type { Reference } from '../../connector/directory/reference.js';
import { messageOf } from '../../connector/errors/connector-error.js';
import { parseBrokerUrls } from '../../connector/transports/queue/broker-url.js';
import { print, warn, type Action, type Actions } from './action.js';

export function listAction(kind: ObjectKind): Action {
  return {
    operands: [],
    async run({ provider }) {
      (await withDirectory(provider, (directory) => listBound(directory, kind))).forEach(print);
    },
  };
}

export function unbindAction(kind: ObjectKind): Action {
  return {
    operands: ['object'],
    async run({ provider, operands: [name = ''] }) {
      await withDirectory(provider, (directory) => unbind(directory, kind, name));
      print(`Unbound the ${kind.label} ${name.trim()}.`);
    },
  };
}

function showAction(kind: ObjectKind): Action {
  return {
    operands: ['object'],
    async run({ provider, operands: [name = ''] }) {
      const { addresses } = await withDirectory(provider, (directory) => readBound(directory, kind, name));
      for (const [type, content] of Object.entries(addresses)) {
        print(`${type}=${/password/i.test(type) ? MASK : maskUrls(content)}`);
      }
    },
  };
}

/** It is still bound: Java clients may use it, and others may override it. */
function warnOfUnusableUrl(brokerUrl: string): void {
  try {
    parseBrokerUrls(brokerUrl.trim(), 'The brokerURL');
  } catch (error) {
    warn(messageOf(error));
  }
}

function bindAction(
  kind: ObjectKind,
  operand: string,
  toReference: (value: string) => Reference,
  replace: boolean,
): Action {
  return {
    operands: ['object', operand],
    async run({ provider, operands: [name = '', value = ''] }) {
      const beforeWriting = (): void => {
        if (kind === queueFactoryKind) warnOfUnusableUrl(value);
        if (maskUrls(value) === value) return;
        warn(`A secret is about to be stored in clear text, for all who may read the entry: ${operand}.`);
      };
      const binding = { name, reference: toReference(value), replace, beforeWriting };
      await withDirectory(provider, (directory) => bind(directory, kind, binding));
      print(`Bound the ${kind.label} ${name.trim()}.`);
    },
  };
}

/** The administered objects of the queue transport. */
export const objectActions: Actions = {
  bindQueue: bindAction(queueKind, 'physicalName', queueReference, false),
  rebindQueue: bindAction(queueKind, 'physicalName', queueReference, true),
  unbindQueue: unbindAction(queueKind),
  listQueues: listAction(queueKind),
  showQueue: showAction(queueKind),
  bindQueueConnectionFactory: bindAction(queueFactoryKind, 'brokerURL', queueFactoryReference, false),
  rebindQueueConnectionFactory: bindAction(queueFactoryKind, 'brokerURL', queueFactoryReference, true),
  unbindQueueConnectionFactory: unbindAction(queueFactoryKind),
  listQueueConnectionFactories: listAction(queueFactoryKind),
  showQueueConnectionFactory: showAction(queueFactoryKind),
};
