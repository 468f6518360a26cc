// Threads share a job through numbered tickets. A ticket is one task of the current step, and whoever finishes a step's
// last task opens the next step. No thread is ever waited for unless it holds a ticket, so helpers may start late or never.
import {
  CURRENT_STEP,
  FIRST_TICKET,
  JOB_STATE,
  JobState,
  KernelCode,
  NEXT_TICKET,
  SLEEPERS,
  TICKET_LIMIT,
  TICKETS_DONE,
} from "./codes";
import { runTask } from "./dispatch";
import { Step } from "./step";

/** Looks for a ticket this often, for some hundred microseconds, before sleeping. Waking up takes about that long. */
const SPINS = 200000;

function open(address: usize): void {
  const step = changetype<Step>(address);
  if (step.kernel === KernelCode.End || atomic.load<i32>(JOB_STATE) === JobState.Cancelled) {
    atomic.store<i32>(JOB_STATE, JobState.Idle);
    return;
  }
  const first = atomic.load<i32>(TICKET_LIMIT);
  const tasks = step.tasks;
  store<usize>(CURRENT_STEP, address);
  store<i32>(FIRST_TICKET, first);
  atomic.store<i32>(TICKET_LIMIT, first + tasks);
  if (tasks > 1 && atomic.load<i32>(SLEEPERS) > 0) atomic.notify(TICKET_LIMIT, tasks);
}

function takeTicket(thread: i32): bool {
  const ticket = atomic.load<i32>(NEXT_TICKET);
  const limit = atomic.load<i32>(TICKET_LIMIT);
  if (ticket === limit || atomic.cmpxchg<i32>(NEXT_TICKET, ticket, ticket + 1) !== ticket) return false;
  const address = load<usize>(CURRENT_STEP);
  if (atomic.load<i32>(JOB_STATE) === JobState.Running) {
    runTask(changetype<Step>(address), ticket - load<i32>(FIRST_TICKET), thread);
  }
  if (atomic.add<i32>(TICKETS_DONE, 1) + 1 === limit) open(address + offsetof<Step>());
  return true;
}

export function begin(firstStep: usize): void {
  atomic.store<i32>(JOB_STATE, JobState.Running);
  open(firstStep);
}

/** Later tasks are skipped. The job still has to be seen to its end. */
export function cancel(): void {
  atomic.cmpxchg<i32>(JOB_STATE, JobState.Running, JobState.Cancelled);
}

/** Runs at most one task on the calling thread, which never sleeps. Returns the job's state. */
export function advance(): i32 {
  for (let spin = 0; spin < SPINS; spin++) {
    if (atomic.load<i32>(JOB_STATE) === JobState.Idle || takeTicket(0)) break;
  }
  return atomic.load<i32>(JOB_STATE);
}

/** Runs one task on a helper thread, or sleeps until there may be one. */
export function help(thread: i32): void {
  for (let spin = 0; spin < SPINS; spin++) if (takeTicket(thread)) return;
  atomic.add<i32>(SLEEPERS, 1);
  atomic.wait<i32>(TICKET_LIMIT, atomic.load<i32>(NEXT_TICKET), -1);
  atomic.sub<i32>(SLEEPERS, 1);
}
