// The worker that runs tacls. A browser tells a page nothing when it ends a worker, but it does free the worker's locks.
declare function importScripts(address: string): void;

if ('locks' in navigator) {
  navigator.locks.request(self.name, () => new Promise(() => undefined)).catch(() => undefined);
}
importScripts('runtime/worker.js');

export {};
