/** The longest that work on the calling thread goes on before the event loop gets a turn. Under one frame. */
const SLICE_MS = 12;

/** A turn of the event loop, without the 4 ms that browsers add to nested timers. */
function nextTask(): Promise<void> {
  return new Promise((resolve) => {
    if (typeof setImmediate === "function") {
      setImmediate(resolve);
      return;
    }
    const { port1, port2 } = new MessageChannel();
    port1.onmessage = () => {
      port1.close();
      resolve();
    };
    port2.postMessage(undefined);
  });
}

let sliceStart = performance.now();

export function sliceIsOver(): boolean {
  return performance.now() - sliceStart > SLICE_MS;
}

/** Lets the page paint, and timers and aborts fire. */
export async function pause(): Promise<void> {
  await nextTask();
  sliceStart = performance.now();
}

export async function pauseIfDue(): Promise<void> {
  if (sliceIsOver()) await pause();
}
