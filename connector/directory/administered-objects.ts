import { ConnectorError } from '../errors/connector-error.js';
import type { ObjectKind } from './bindings.js';
import type { Reference } from './reference.js';

/** Queues and their connection factories are stored as ActiveMQ stores its own, so that Java clients share them. */
const OBJECT_FACTORY = 'org.apache.activemq.jndi.JNDIReferenceFactory';
const QUEUE_CLASS = 'org.apache.activemq.command.ActiveMQQueue';

/** Its address `physicalName` is the queue's name at the broker. */
export const queueKind: ObjectKind = {
  label: 'queue',
  matches: ({ className }) => className === QUEUE_CLASS,
};

/** Its address `brokerURL` names the broker. One bound from Java may also have `userName` and `password`. */
export const queueFactoryKind: ObjectKind = {
  label: 'queue connection factory',
  matches: ({ className }) => /^org\.apache\.activemq\.ActiveMQ\w*ConnectionFactory$/.test(className),
};

export function queueReference(physicalName: string): Reference {
  if (physicalName.trim() === '') throw new ConnectorError('INVALID_ARGUMENT', "The queue's physical name is empty.");
  return { className: QUEUE_CLASS, factory: OBJECT_FACTORY, addresses: { physicalName: physicalName.trim() } };
}

export function queueFactoryReference(brokerUrl: string): Reference {
  const brokerURL = brokerUrl.trim();
  if (!/^(?:failover:\(?)?[a-z][\w+]*:\/\/\S+$/i.test(brokerURL)) {
    throw new ConnectorError('INVALID_ARGUMENT', "The broker's URL must be one such as stomp://host:61613.");
  }
  return {
    className: 'org.apache.activemq.ActiveMQConnectionFactory',
    factory: OBJECT_FACTORY,
    addresses: { brokerURL },
  };
}
