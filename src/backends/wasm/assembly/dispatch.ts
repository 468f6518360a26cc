import { storeChain } from "./chain";
import { CONTROL_BYTES, KernelCode, SCRATCH_BYTES } from "./codes";
import { jacobi } from "./jacobi";
import { keepLargest } from "./keep-largest";
import { clearNeighbours, nearest, nearestPairs, sparseNearest } from "./nearest";
import { crossProduct, product } from "./product";
import { columns, transpose } from "./rearrange";
import { reduceColumns, reduceRows } from "./reduce";
import { sample, sparseProduct } from "./sparse";
import { Step } from "./step";
import { sweep, unitSweep } from "./sweep";
import { whiten } from "./whiten";

export function runTask(step: Step, task: i32, thread: i32): void {
  const scratch = <usize>(CONTROL_BYTES + thread * SCRATCH_BYTES);
  const kernel = step.kernel;
  const first = task * step.rowsPerTask;
  const end = min(first + step.rowsPerTask, step.output.rows);
  if (kernel === KernelCode.Map) storeChain(step.chain, step.output, first, end, scratch);
  else if (kernel === KernelCode.Product) product(step, first, end, scratch);
  else if (kernel === KernelCode.CrossProduct) crossProduct(step, task);
  else if (kernel === KernelCode.SparseProduct) sparseProduct(step, first, end, scratch);
  else if (kernel === KernelCode.Sample) sample(step, task);
  else if (kernel === KernelCode.ReduceRows) reduceRows(step, first, end, scratch);
  else if (kernel === KernelCode.ReduceColumns) reduceColumns(step, task, scratch);
  else if (kernel === KernelCode.Transpose) transpose(step, task);
  else if (kernel === KernelCode.Columns) columns(step, first, end);
  else if (kernel === KernelCode.Sweep) sweep(step, first, end, scratch);
  else if (kernel === KernelCode.UnitSweep) unitSweep(step, scratch);
  else if (kernel === KernelCode.Whiten) whiten(step, scratch);
  else if (kernel === KernelCode.Jacobi) jacobi(step);
  else if (kernel === KernelCode.KeepLargest) keepLargest(step, first, end);
  else if (kernel === KernelCode.ClearNeighbours) clearNeighbours(step, first, end);
  else if (kernel === KernelCode.Nearest) nearest(step, first, end, scratch);
  else if (kernel === KernelCode.NearestPairs) nearestPairs(step, task, scratch);
  else if (kernel === KernelCode.SparseNearest) sparseNearest(step, first, end, thread);
  else unreachable();
}
