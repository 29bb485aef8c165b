import { z } from 'zod';
import { InputError } from '../../solver/base/errors';
import { outcomeOf } from '../api/failure';
import { METHODS, type Handlers, type MethodName } from '../api/methods';
import { decodeMessage, encodeMessage } from '../api/wire';

const requestSchema = z.object({ method: z.enum(Object.keys(METHODS) as MethodName[]), input: z.unknown() });

/** Answers one encoded call of the window. Nothing reaches a handler that its method's schema has not passed. */
export async function dispatch(handlers: Partial<Handlers>, request: Uint8Array): Promise<Uint8Array> {
  const outcome = await outcomeOf(() => {
    const call = requestSchema.safeParse(decodeMessage(request)).data;
    if (!call) throw new InputError('There is no such method.');
    const handler = handlers[call.method] as ((input: unknown) => unknown) | undefined;
    if (!handler) throw new InputError(`"${call.method}" needs the desktop app.`);
    const input = METHODS[call.method].input.safeParse(call.input);
    if (!input.success) throw new InputError(`"${call.method}" was given wrong input. ${z.prettifyError(input.error)}`);
    return handler(input.data);
  });
  return encodeMessage(outcome);
}
