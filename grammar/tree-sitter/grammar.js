// The terms of a certificate or a specification. Like the server's parser, this knows λProlog's syntax and nothing of proofs.

const SIGNS = "'*^<>?@#$~`";
// A slash may not start a comment, nor may `&` or `!` start an operator.
const NAME_PART = `[\\p{L}\\p{N}_+\\-${SIGNS}]|[/&!][\\p{L}\\p{N}_]`;
// A leading `++` or `--` is a token of its own.
const NAME_START = `[\\p{Ll}\\p{Lo}\\p{Lm}${SIGNS}]|[+\\-][\\p{L}\\p{N}_${SIGNS}]`;

/** Loosest first, each with the side to which it associates. */
const OPERATORS = [
  [prec.right, '->'],
  [prec.left, '&'],
  [prec.right, '=>'],
  [prec.right, '=', 'is', '<', '>', '=<', '>='],
  [prec.right, '::'],
  [prec.right, '!!', '!+!', '!-!'],
  [prec.right, '&&', '&+&', '&-&'],
  [prec.left, '+', '-'],
  [prec.left, '*', 'div', 'mod'],
];

const commaSeparated = (rule) => seq(rule, repeat(seq(',', rule)));
// Goals stay a flat list, since colours and folds do not need to know that `,` binds tighter than `;`.
const goals = (rule) => seq(rule, repeat(seq(choice(',', ';'), rule)));

module.exports = grammar({
  name: 'modalcert',
  externals: ($) => [$.block_comment],
  extras: ($) => [/[\s\p{Zs}\uFEFF]/, $.line_comment, $.block_comment],
  word: ($) => $.name,

  rules: {
    source_file: ($) => repeat(choice($.module, $.accumulate, $.declaration, $.end, $.clause)),

    module: ($) => seq('module', $.name, '.'),
    accumulate: ($) => seq('accumulate', commaSeparated($.name), '.'),
    declaration: ($) => seq(choice('type', 'kind'), commaSeparated(field('name', $.name)), $._term, '.'),
    end: () => seq('end', optional('.')),
    clause: ($) => seq(field('head', $._term), optional(seq(':-', goals(field('body', $._term)))), '.'),

    _term: ($) => choice($.infix, $.lambda, $.application, $._atom),

    infix: ($) => choice(...OPERATORS.map(([associate, ...operators], level) => associate(level + 1, seq(
      field('left', $._term),
      field('operator', operators.length > 1 ? choice(...operators) : operators[0]),
      field('right', $._term),
    )))),
    lambda: ($) => prec.right(seq(field('parameter', choice($.name, $.variable, $.hole)), '\\', field('body', $._term))),
    application: ($) => choice(
      seq(field('function', $._atom), choice($.lambda, seq(repeat1($._atom), optional($.lambda)))),
      // After a sign, these words are atoms.
      prec(1, seq(field('function', $.sign), alias(choice('is', 'div', 'mod'), $.name))),
    ),

    _atom: ($) => choice($.name, $.variable, $.hole, $.sign, $.cut, $.number, $.string, $.list, $.group),

    list: ($) => seq('[', optional(seq(commaSeparated($._term), optional(seq('|', field('tail', $._term))))), ']'),
    group: ($) => seq('(', goals($._term), ')'),

    name: () => new RegExp(`(${NAME_START})(${NAME_PART})*|[+\\-]`, 'u'),
    variable: () => new RegExp(`(\\p{Lu}|_(${NAME_PART}))(${NAME_PART})*`, 'u'),
    hole: () => '_',
    sign: () => choice('++', '--'),
    cut: () => '!',
    number: () => /\d+/,
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    line_comment: () => /%[^\r\n]*/,
  },
});
