// Tries the limit that its argument names, just under and far over, and prints what came of each.
import { messageCases } from './message-cases.js';
import { serverCases } from './server-cases.js';

const { attempt, under, over } = { ...messageCases, ...serverCases }[process.argv[2]];
// Over comes first, since a mock keeps the arguments of a call that it has taken.
console.log(JSON.stringify({ over: await attempt(over), under: await attempt(under) }));
process.exit(0);
