// The lines of a tableau document. It knows what each token is for, and nothing of indentation or precedence.

const NAME = "[\\p{L}\\p{N}\\p{M}_'′]";
const SUBSCRIPT = `_(${NAME}+|\\{ *${NAME}+ *\\})`;

const WORLD = `${NAME}+(\\.${NAME}+)*`;
// After two blanks, `R 1` is a derivation's rule.
const RELATION = ` *[<>=] *| ?R(_\\{ *${NAME}+ *\\})? *| *R_${NAME}+ +| +r(_${NAME}+)? +`;
// Only the usual names of worlds can stand together, as in `Rxy`, or `Red` would be an edge.
const PAIR = `\\( *${WORLD} *, *${WORLD} *\\)|( *[s-z\\d][\\d'′]*){2}`;

const words = (list) => list.split(' ');
const commands = (list) => words(list).map((name) => `\\${name}`);
const pattern = (source) => new RegExp(source, 'u');
const commaSeparated = (rule) => seq(rule, repeat(seq(',', rule)));

const MODALITIES = [...words('□ ◻ ☐ ◇ ◊ ⋄ ♢ ⬦'), ...commands('Box square box nec Diamond lozenge diamond diamondsuit Dia dia poss')];
const NEGATIONS = [...words('¬ ~ - ! − ∼ ++ -- not'), ...commands('lnot neg sim')];
const CONNECTIVES = [
  ...words('∧ ⋀ & && /\\ ^ · ⋅ and ∨ ⋁ | || !! \\/ or → ⇒ ⟶ ⟹ ⊃ -> –> => --> ==> ↔ ⇔ ⟷ ⟺ ≡ <-> <–> <=> <--> <==>'),
  ...commands('land wedge cdot & lor vee to rightarrow Rightarrow longrightarrow Longrightarrow implies supset lif'),
  ...commands('leftrightarrow Leftrightarrow longleftrightarrow Longleftrightarrow iff equiv liff'),
];
const CONSTANTS = [...words('⊤ ⊥ _|_ true false $true $false'), ...commands('top bot perp ltrue lfalse')];
const TURNSTILES = [...words('⊢ ⊨ ⊧ ⊩ ⊭ ⊮ ∴ |- |= |/='), ...commands('vdash models vDash Vdash nvDash nVdash therefore')];
const LAYOUT = 'left|right|[bB]igg?[lr]?|q?quad|math[a-z]+|text[a-z]*|operatorname|(wide)?hat';

module.exports = grammar({
  name: 'modalcert_tableau',
  // A line break ends a line where it can, and is white space after an operator or inside brackets.
  extras: ($) => [/[\s\p{Zs}\uFEFF]/, $.comment, $.layout, $.tick],
  word: ($) => $.name,
  inline: ($) => [$._word],
  // Only the rest of a line tells whether a word is an atom, a world, a sign, a modality or a cross.
  conflicts: ($) => [
    [$.closure, $._operand],
    [$._world, $._operand],
    [$._operand, $._operator, $.sign],
    [$._operator, $.sign],
    [$._operand, $._operator],
    [$._bracketed_world, $._remarked],
    [$._world, $._operator],
  ],

  rules: {
    source_file: ($) => seq(optional($._line), repeat(seq(/[\r\n]/, optional($._line)))),

    _line: ($) => choice(
      $.header,
      $.operators,
      $.global,
      $.frame,
      $.setting,
      $.key,
      $.definition,
      $.lemma,
      $.set_line,
      $.claim,
      $._derivation,
      seq(repeat($.bullet), choice($.line, $.edge_line, $.closure, $.open, $.hole)),
    ),

    header: ($) => seq(
      choice('theorem', 'countermodel', 'model', 'exercise'),
      field('name', choice(alias(/[^\s:"%]+/, $.name), $.string)),
      optional(seq('in', commaSeparated($.logic))),
      ':',
      optional(choice($.string, seq(optional(seq(optional($._formulas), $.turnstile)), $._formulas))),
    ),
    logic: ($) => seq(
      repeat1(choice($.name, alias(/\w+([-.]\w+)+/, $.name))),
      optional(seq('(', optional(commaSeparated(alias($.name, $.agent))), ')')),
    ),
    operators: ($) => seq('operators', commaSeparated(seq(alias($._operator, $.modality), 'for', $.modality))),
    // Each is one token, so that an atom can still be called `points` or `key`.
    setting: () => token(prec(1, /points +[\d.]+|needs +((a +)?(tableau|model)|citations|edges|at most \d+ worlds?)|help +(none|marks off|usual)/)),
    key: ($) => seq(alias(token(prec(1, /(key|answer):? /)), 'key'), choice($._formulas, $.hole)),
    global: ($) => seq('global', $._formulas),

    frame: ($) => seq('frame', repeat(choice(
      $.edge, $.connective, $.negation, $.constant, $.quantifier, alias($.name, $.prefix), '.', ',', '(', ')',
    ))),

    // A line of a branch, or a world of a countermodel.
    line: ($) => seq(
      optional($.number),
      choice(
        seq($._world, ':', optional(seq(choice($._formulas, seq($.sign, $.formula)), optional($.remark)))),
        seq(optional($.sign), $.formula, optional(choice(seq(',', $._world), $._bracketed_world)), optional($.remark)),
      ),
      optional(choice($.citation, $.edges)),
    ),
    edge_line: ($) => seq(optional($.number), $.edge, optional(choice($.citation, $.remark))),
    _world: ($) => choice($.prefix, alias($._word, $.prefix)),
    _bracketed_world: ($) => prec.dynamic(1, seq('(', alias($._word, $.prefix), ')')),
    // A citation in brackets, as in `(4, 6, Tr.)`. Its numbers tell `P (4)` from `P (q)`.
    remark: ($) => choice(
      prec.dynamic(-1, seq('(', repeat($._remarked), ')')),
      prec.dynamic(1, seq('(', repeat($._remarked), $.reference, repeat(choice($.reference, $._remarked)), ')')),
    ),
    _remarked: ($) => choice(alias($._word, $.name), $.connective, $.negation, $.modality, ',', '.'),
    citation: ($) => seq('from', commaSeparated(choice($.reference, $.name, $.string))),
    edges: ($) => seq('sees', commaSeparated(seq(optional($.modality), $._world))),
    closure: ($) => prec.dynamic(1, seq(choice(alias(/[×✕✖✗✘❌]\uFE0F?/, '×'), 'x'), optional(choice(commaSeparated($.reference), $.remark)))),
    open: () => choice('open', '○', '◯', '↑'),
    hole: () => '_',

    // The lines under `by axioms`, `by deduction` or `by sequents`, up to the next problem.
    _derivation: ($) => prec.right(seq(
      $.method,
      repeat(seq(/[\r\n]/, optional(choice($.global, $.frame, $.setting, $.step)))),
      optional(seq(/[\r\n]/, choice($.header, $.operators))),
    )),
    method: ($) => seq('by', $.style, optional(seq('without', repeat1(choice($.rule, ','))))),
    style: () => choice(...words('axioms deduction sequents'), 'natural deduction', 'sequent calculus'),
    // A formula may go on in the next line, so a step is only a row of tokens.
    step: ($) => choice(
      seq(repeat1($._margin), optional($._content)),
      $._content,
    ),
    _margin: ($) => choice($.bullet, $.number, $.bar),
    _content: ($) => seq($._token, repeat(choice($._token, alias(choice('|', '-'), $.connective))), optional($.justification)),
    _token: ($) => choice(
      alias($._word, $.atom), $.label, $.edge, $.modality, $.constant, $.turnstile, $.hole, '(', ')', '[', ']', ',', ':',
      alias(choice(...NEGATIONS.filter((it) => it !== '-')), $.negation),
      alias(choice(...CONNECTIVES.filter((it) => it !== '|' && it !== '||')), $.connective),
    ),
    justification: ($) => seq(token.immediate(prec(1, /  +|\t/)), repeat(choice($.rule, $.reference, ',', ':', '(', ')', '-', '–'))),
    rule: () => /[^\s\d,:()%–-][^\s,()%]*|[45][^\s\d,()%–-][^\s,()%]*|->[^\s,()%]*/,
    label: () => pattern(`${WORLD}:`),
    bar: () => choice('|', '||', '│', '┃'),

    set_line: ($) => seq($.set_name, choice($._set, $.hole, commaSeparated($._member))),
    claim: ($) => choice(
      seq(commaSeparated($._world), choice($.turnstile, alias('?', $.hole)), $.formula),
      seq($.formula, 'at', choice($._set, $.hole)),
    ),
    _set: ($) => choice('∅', seq(choice('{', '\\{'), repeat(choice($._member, $._set, ',')), choice('}', '\\}'))),
    _member: ($) => choice($._world, $.edge, seq(choice('(', '⟨', '<'), $._world, ',', $._world, choice(')', '⟩', '>'))),
    // With its `=`, or it would be an identity.
    set_name: () => token(prec(1, pattern(`(W|R(${SUBSCRIPT})?|V\\([^)\\n]*\\)) *=`))),

    definition: ($) => seq('let', $.name, '=', $.formula),
    lemma: ($) => seq($.number, optional($._formulas), $.hints),
    hints: ($) => seq('by', repeat(choice($.reference, $.modality, $.negation, 'global', alias($.name, $.atom), ','))),

    _formulas: ($) => commaSeparated($.formula),
    formula: ($) => seq($._operand, repeat(seq($.connective, $._operand))),
    _operand: ($) => choice(
      seq(choice($.negation, $.modality, alias($._operator, $.modality)), $._operand),
      alias($._word, $.atom),
      $.constant,
      seq('(', $._formulas, ')'),
      seq('[', $._formulas, ']'),
    ),
    _word: ($) => choice($.name, $._subscripted, $._capitalised, 'T', 'F', 'x'),
    // What an `operators` line can declare, and `K_a`. It is a modality wherever an operand follows.
    _operator: ($) => choice($._capitalised, $._symbol, 'T', 'F', '○', '◯'),

    bullet: () => prec(1, choice('-', '•')),
    quantifier: () => choice(...words('exists ∃ forall ∀'), ...commands('exists forall')),
    sign: () => prec.dynamic(1, choice('T', 'F')),
    negation: () => choice(...NEGATIONS),
    connective: () => choice(...CONNECTIVES),
    constant: () => choice(...CONSTANTS),
    turnstile: () => seq(optional('\\not'), choice(...TURNSTILES)),
    modality: () => choice(
      ...words('box dia Box Dia'),
      token(seq(choice(...MODALITIES), optional(pattern(SUBSCRIPT)))),
      pattern(`\\[ *${NAME}* *\\]|< *${NAME}* *>|⟨ *${NAME}* *⟩|\\\\langle *${NAME}* *\\\\rangle`),
    ),
    // Braces are layout too, but for those of a set.
    layout: () => pattern(`[$\\{\\}]|\\\\(${LAYOUT}|[,;:! \\\\()\\]]|\\[)`),

    edge: () => pattern(`${WORLD}(${RELATION})${WORLD}|\\d+r\\d+|R(${SUBSCRIPT})?(${PAIR})`),
    number: () => /\d+['′″]*\./,
    prefix: () => /\d+(\.\d+)*/,
    reference: () => /\d+['′″]*/,
    string: () => /"([^"\\\r\n]|\\[^\r\n])*"/,
    tick: () => /[✓✔√]/,
    comment: () => /%[^\r\n]*/,
    // Also a command, and the subscript that is left of `\mathsf{K}_a` after the brace.
    _capitalised: () => pattern(`(\\\\[A-Za-z]+|[A-Z]${NAME}*)(${SUBSCRIPT})?'*|${SUBSCRIPT}`),
    _symbol: () => /[\p{So}∇]/u,
    name: () => pattern(`${NAME}+`),
    _subscripted: () => pattern(`${NAME}+${SUBSCRIPT}'*`),
  },
});
