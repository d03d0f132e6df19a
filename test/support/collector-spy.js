// Preloaded into a process, this logs each V8 flag that its main thread sets, and each collection that it forces.
const { constants, PerformanceObserver } = require('node:perf_hooks');
const v8 = require('node:v8');
const { isMainThread } = require('node:worker_threads');

if (isMainThread) {
  const { setFlagsFromString } = v8;
  v8.setFlagsFromString = (flags) => {
    console.log(`spy: flag ${flags}`);
    setFlagsFromString(flags);
  };
  new PerformanceObserver((list) => {
    for (const { detail } of list.getEntries()) {
      if (detail.flags & constants.NODE_PERFORMANCE_GC_FLAGS_FORCED) console.log('spy: forced collection');
    }
  }).observe({ entryTypes: ['gc'] });
}
