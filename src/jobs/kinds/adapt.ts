// The job that adapts a model to unlabelled signal.
export { adaptModel as run } from '../../adaptation/adapt';
