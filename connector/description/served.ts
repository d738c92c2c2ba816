/**
 * The key under which a generated class states the types of its handlers, which read what a caller sends and send what
 * it reads. It exists only for the compiler.
 */
export declare const SERVED: unique symbol;
