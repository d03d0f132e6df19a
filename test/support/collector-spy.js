// Preloaded into a process, this logs each V8 flag that its main thread sets, and each collection that it forces.
const v8 = require('node:v8');
const vm = require('node:vm');
const { isMainThread } = require('node:worker_threads');

const spyOn =
  (collect) =>
  (...options) => {
    console.log(`spy: forced ${options[0]?.type ?? 'major'} collection`);
    collect(...options);
  };

if (isMainThread) {
  const [{ setFlagsFromString }, { runInNewContext }] = [v8, vm];
  v8.setFlagsFromString = (flags) => {
    console.log(`spy: flag ${flags}`);
    setFlagsFromString(flags);
  };
  vm.runInNewContext = (...given) => {
    const result = runInNewContext(...given);
    return result?.name === 'gc' ? spyOn(result) : result;
  };
}
