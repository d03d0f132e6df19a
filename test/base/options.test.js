const assert = require('node:assert/strict');
const { test } = require('node:test');
const { Type } = require('@sinclair/typebox');
const { applicableOptions, option, optionsFromConfig, parseOptions } = require('../../dist/src/base/options');

const schema = Type.Object({
  kind: option.choice({ low: 'Low', notch: 'Notch' }, { title: 'Kind', default: 'low' }),
  cutoffHz: option.number({ title: 'Cutoff', default: 20, exclusiveMinimum: 0, showWhen: { kind: ['low'] } }),
  order: Type.Optional(option.integer({ title: 'Order' })),
});

test('saved config gives typed options, with defaults for empty fields', () => {
  assert.deepEqual(optionsFromConfig(schema, { id: 'a', kind: '', cutoffHz: '12.5', order: '' }), {
    kind: 'low',
    cutoffHz: 12.5,
  });
});

test('a refusal names the option, its value and the rule', () => {
  assert.throws(() => parseOptions(schema, { cutoffHz: -1 }), /cutoffHz is -1, but must be > 0/);
  assert.throws(() => parseOptions(schema, { cutoffHz: 'abc' }), /cutoffHz is "abc", but must be number/);
  assert.throws(() => parseOptions(schema, { kind: 'x' }), /one of low, notch/);
  assert.throws(() => parseOptions(schema, { cutoff: 1 }), /no option cutoff\. The options are kind, cutoffHz, order/);
});

test('options that the kind ignores are left out', () => {
  assert.deepEqual(applicableOptions(schema, parseOptions(schema, { kind: 'notch' })), { kind: 'notch' });
});
