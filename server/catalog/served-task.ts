import { Attachment, defaultContentType, releaseAttachment } from '../../connector/attachments/attachment.js';
import { flushed } from '../../connector/attachments/spill/spill-stream.js';
import { ConnectorError } from '../../connector/errors/connector-error.js';
import { Group, GroupCollection } from '../../connector/groups/index.js';
import type { Bean } from '../../generator/tasks/bean-file.js';
import type { TaskFile } from '../../generator/tasks/task-root.js';
import { ATTACHMENT_TYPE } from '../../generator/tasks/task-type.js';
import type { CallContext } from '../context/call-context.js';
import type { TaskBody, TaskResult } from '../language/contract.js';
import type { ServerCall } from '../soap/contract.js';
import { andThen } from '../and-then.js';
import type { ArgumentCheck } from './constraints.js';
import {
  bindArguments,
  formParams,
  moduleParams,
  refuseLookAlikes,
  type NamedValues,
  type TaskArguments,
} from './task-arguments.js';
import type { TaskModule } from './task-module.js';
import { ResultConverter, type Outcome } from './task-result.js';

/** What answers a task: the module beside it, or else its own body. */
export type Implementation = { readonly module: TaskModule } | { readonly body: TaskBody };

/** A task that is ready to be called: over SOAP, over plain HTTP, or by another task. */
export class ServedTask {
  readonly #task: TaskFile;
  readonly #implementation: Implementation;
  readonly #beans: ReadonlyMap<string, Bean>;
  readonly #check: ArgumentCheck | undefined;
  readonly #result: ResultConverter;

  constructor(
    task: TaskFile,
    implementation: Implementation,
    beans: ReadonlyMap<string, Bean>,
    check: ArgumentCheck | undefined,
  ) {
    this.#task = task;
    this.#implementation = implementation;
    this.#beans = beans;
    this.#check = check;
    this.#result = new ResultConverter(task.contract.result, beans);
  }

  /** The result of the SOAP operation, or a promise of it. */
  answerSoap(call: ServerCall, context: CallContext): unknown {
    const { parameters, result } = this.#task.contract;
    if (call.undeclared.size > 0) refuseLookAlikes(parameters, call.undeclared);
    return andThen(this.#run(call, [], context), (outcome) => {
      const wantsDownload = result?.type.item === ATTACHMENT_TYPE;
      const returnsDownload = 'returned' in outcome && outcome.returned instanceof Attachment;
      if (!wantsDownload && !returnsDownload && !context.hasDownload) return this.#result.value(outcome);
      return this.#download(outcome, context).then((download) => {
        if (wantsDownload) return download ?? this.#fail('returns an attachment, but wrote none to context.download.');
        if (!download) return this.#result.value(outcome);
        if (result) {
          releaseAttachment(download);
          this.#fail('made a download, but returns data. Declare @return java.io.InputStream.');
        }
        call.reply.attachments = [download];
        return new GroupCollection();
      });
    });
  }

  async answerPlain(params: NamedValues, context: CallContext): Promise<TaskResult | Attachment> {
    const outcome = await this.#run(bindArguments(this.#task.contract.parameters, params, this.#beans), [], context);
    return (await this.#download(outcome, context)) ?? this.#asTaskResult(outcome);
  }

  /** A module gets the groups that are passed in as parameters, each under its name. */
  readonly asSubtask: TaskBody = ({ params, groups = [] }, context) => {
    const passed = 'module' in this.#implementation ? groups.map((group) => [group.name, [group]] as const) : [];
    const bound = bindArguments(this.#task.contract.parameters, new Map([...passed, ...params]), this.#beans);
    return andThen(this.#run(bound, groups, context), (outcome) => this.#asTaskResult(outcome));
  };

  #run(given: TaskArguments, groups: readonly Group[], context: CallContext): Outcome | Promise<Outcome> {
    const checking = this.#check?.(given.args);
    return checking
      ? checking.then(() => this.#execute(given, groups, context))
      : this.#execute(given, groups, context);
  }

  #execute(given: TaskArguments, groups: readonly Group[], context: CallContext): Outcome | Promise<Outcome> {
    const { parameters } = this.#task.contract;
    const implementation = this.#implementation;
    if ('module' in implementation) {
      const params = moduleParams(parameters, given);
      return andThen(
        context.enter(() => implementation.module(params, context)),
        (returned) => ({ returned }),
      );
    }
    // A group parameter is a group of the task, under the parameter's name, so that webjects can take it.
    const passed = parameters.flatMap(({ name }, index) => {
      const value = given.args[index];
      return value instanceof Group ? [value.clone(name)] : [];
    });
    const input = { params: formParams(parameters, given), groups: [...groups, ...passed] };
    return andThen(implementation.body(input, context), (ran) => ({ ran }));
  }

  async #download(outcome: Outcome, context: CallContext): Promise<Attachment | undefined> {
    const returned = this.#result.attachment(outcome);
    if (returned || !context.hasDownload) return returned;
    const stream = context.download;
    if (stream.contentType === defaultContentType) stream.contentType = this.#result.contentType ?? defaultContentType;
    // A full disk must become a fault, before the reply has begun.
    await flushed(stream.writableEnded ? stream : stream.end());
    return context.takeDownload();
  }

  #asTaskResult(outcome: Outcome): TaskResult {
    return 'ran' in outcome ? outcome.ran : { groups: this.#result.groups(outcome) };
  }

  #fail(predicate: string): never {
    throw new ConnectorError('TASK_FAILED', `The task ${predicate}`, { file: this.#task.path });
  }
}
