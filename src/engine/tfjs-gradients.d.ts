// Registers the gradients of TensorFlow.js's own operations. The build makes this module from tfjs-core.
export {};
