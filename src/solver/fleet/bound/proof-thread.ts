import { workerData } from 'node:worker_threads';
import { prove, type ProofInput } from './proof.js';

const steps = prove(workerData as ProofInput);
while (!steps.next().done);
