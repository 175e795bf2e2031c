// The lines of a tableau document. It knows what each token is for, and nothing of indentation or precedence.

const NAME = "[\\p{L}\\p{N}\\p{M}_'′]";
const SUBSCRIPT = `_(${NAME}+|\\{ *${NAME}+ *\\})`;

const WORLD = `${NAME}+(\\.${NAME}+)*`;
const RELATION = ` *([<>=]|R(_\\{ *${NAME}+ *\\})?) *| *R_${NAME}+ +| +r(_${NAME}+)? +`;

const words = (list) => list.split(' ');
const commands = (list) => words(list).map((name) => `\\${name}`);
const pattern = (source) => new RegExp(source, 'u');
const commaSeparated = (rule) => seq(rule, repeat(seq(',', rule)));

const MODALITIES = [...words('□ ◻ ☐ ◇ ◊ ⋄ ♢'), ...commands('Box square box nec Diamond lozenge diamond diamondsuit Dia dia poss')];
const NEGATIONS = [...words('¬ ~ - ! − ∼ ++ -- not'), ...commands('lnot neg sim')];
const CONNECTIVES = [
  ...words('∧ & && /\\ ^ · ⋅ and ∨ | || !! \\/ or → ⇒ ⟶ ⟹ ⊃ -> => --> ==> ↔ ⇔ ⟷ ⟺ ≡ <-> <=> <--> <==>'),
  ...commands('land wedge cdot & lor vee to rightarrow Rightarrow longrightarrow Longrightarrow implies supset lif'),
  ...commands('leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow iff equiv liff'),
];
const CONSTANTS = [...words('⊤ ⊥ _|_ true false $true $false'), ...commands('top bot perp ltrue lfalse')];
const TURNSTILES = [...words('⊢ ⊨ ⊧ ∴ |- |='), ...commands('vdash models vDash therefore')];

module.exports = grammar({
  name: 'modalcert_tableau',
  // A line break ends a line where it can, and is white space after an operator or inside brackets.
  extras: ($) => [/[\s\p{Zs}\uFEFF]/, $.comment, $.layout, $.tick],
  word: ($) => $.name,
  // Only the rest of a line tells an atom from a sign, or from a modality.
  conflicts: ($) => [[$._operand, $.sign], [$._operand]],

  rules: {
    source_file: ($) => seq(optional($._line), repeat(seq(/[\r\n]/, optional($._line)))),

    _line: ($) => choice(
      $.header,
      $.global,
      $.frame,
      $.definition,
      $.lemma,
      $.set_line,
      $.claim,
      seq(repeat($.bullet), choice($.line, $.edge_line, $.closure, $.open, $.hole)),
    ),

    header: ($) => seq(
      choice('theorem', 'countermodel', 'model', 'exercise'),
      field('name', choice(alias(/[^\s:"%]+/, $.name), $.string)),
      optional(seq('in', commaSeparated($.logic))),
      ':',
      optional(seq(optional(seq(optional($._formulas), $.turnstile)), $._formulas)),
    ),
    logic: ($) => seq(choice($.name, alias(/S4\.[23]/, $.name)), optional(seq('(', optional(commaSeparated(alias($.name, $.agent))), ')'))),
    global: ($) => seq('global', $._formulas),

    frame: ($) => seq('frame', repeat(choice(
      $.edge, $.connective, $.negation, $.constant, $.quantifier, alias($.name, $.prefix), '.', ',', '(', ')',
    ))),

    // A line of a branch, or a world of a countermodel.
    line: ($) => seq(
      optional($.number),
      choice(
        seq($._world, ':', optional(seq(choice($._formulas, seq($.sign, $.formula)), optional($.remark)))),
        seq(optional($.sign), $.formula, choice(seq(',', $._world), seq('(', $._world, ')')), optional($.remark)),
      ),
      optional(choice($.citation, $.edges)),
    ),
    edge_line: ($) => seq(optional($.number), $.edge, optional(choice($.citation, $.remark))),
    _world: ($) => choice($.prefix, alias($.name, $.prefix)),
    // A citation in brackets, as in `(4, 6, Tr.)`.
    remark: ($) => prec.dynamic(-1, seq('(', repeat(choice($.reference, $.name, $.connective, $.negation, $.modality, ',', '.')), ')')),
    citation: ($) => seq('from', commaSeparated(choice($.reference, $.name, $.string))),
    edges: ($) => seq('sees', commaSeparated(seq(optional($.modality), $._world))),
    closure: ($) => seq(choice('×', 'x'), optional(choice(commaSeparated($.reference), $.remark))),
    open: () => choice('open', '○', '◯', '↑'),
    hole: () => '_',

    set_line: ($) => seq($.set_name, choice($._set, commaSeparated($._member))),
    claim: ($) => choice(
      seq($._world, alias(choice($.turnstile, '⊩', '⊭', '⊮', '|/='), $.turnstile), $.formula),
      seq($.formula, 'at', choice($._set, $.hole)),
    ),
    _set: ($) => choice('∅', seq('{', optional(commaSeparated($._member)), '}')),
    _member: ($) => choice($._world, $.edge, seq(choice('(', '⟨', '<'), $._world, ',', $._world, choice(')', '⟩', '>'))),
    // With its `=`, or it would be an identity.
    set_name: () => token(prec(1, pattern(`(W|R(${SUBSCRIPT})?|V\\([^)\\n]*\\)) *=`))),

    definition: ($) => seq('let', $.name, '=', $.formula),
    lemma: ($) => seq($.number, optional($._formulas), $.hints),
    hints: ($) => seq('by', repeat(choice($.reference, $.modality, $.negation, 'global', alias($.name, $.atom), ','))),

    _formulas: ($) => commaSeparated($.formula),
    formula: ($) => seq($._operand, repeat(seq($.connective, $._operand))),
    _operand: ($) => choice(
      seq(choice($.negation, $.modality, alias($._knows, $.modality)), $._operand),
      alias(choice($.name, $._subscripted, $._knows, 'T', 'F'), $.atom),
      $.constant,
      seq('(', $._formulas, ')'),
      seq('[', $._formulas, ']'),
      seq('{', $._formulas, '}'),
    ),

    bullet: () => prec(1, '-'),
    quantifier: () => choice(...words('exists ∃ forall ∀'), ...commands('exists forall')),
    sign: () => choice('T', 'F'),
    negation: () => choice(...NEGATIONS),
    connective: () => choice(...CONNECTIVES),
    constant: () => choice(...CONSTANTS),
    turnstile: () => choice(...TURNSTILES),
    modality: () => choice(
      ...words('box dia Box Dia'),
      token(seq(choice(...MODALITIES), optional(pattern(SUBSCRIPT)))),
      pattern(`\\[ *${NAME}* *\\]|< *${NAME}* *>|⟨ *${NAME}* *⟩|\\\\langle *${NAME}* *\\\\rangle`),
    ),
    _knows: () => pattern(`K${SUBSCRIPT}`),
    layout: () => /\$|\\(left|right|[bB]igg?[lr]?|q?quad|mathit|mathrm|[,;:! \\()\]]|\[)/,

    edge: () => pattern(`${WORLD}(${RELATION})${WORLD}|\\d+r\\d+`),
    number: () => /\d+\./,
    prefix: () => /\d+(\.\d+)*/,
    reference: () => /\d+/,
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    tick: () => /[✓✔√]/,
    comment: () => /%[^\r\n]*/,
    name: () => pattern(`${NAME}+`),
    _subscripted: () => pattern(`(\\\\[A-Za-z]+|${NAME}+)(${SUBSCRIPT})?'*`),
  },
});
