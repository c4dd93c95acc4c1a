import { on } from 'node:events';
import { parentPort, workerData } from 'node:worker_threads';
import { RoadGraph } from '../graph/road-graph.js';
import { Model } from './model/model.js';
import { answer, type Call, type ProblemData } from './threads.js';

const { graph, durations, ...rest } = workerData as ProblemData;
const model = new Model({
  ...rest,
  graph: new RoadGraph(graph),
  durations: durations && new RoadGraph(durations),
});
// Found now, while the calling thread draws its first plan.
void model.nearest;

const port = parentPort!;
port.postMessage('ready');
for await (const [call] of on(port, 'message')) port.postMessage(await answer(model, call as Call));
