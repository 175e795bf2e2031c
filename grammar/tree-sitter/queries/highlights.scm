; Where two patterns match, the later one wins.

(name) @variable
(variable) @constant
(hole) @variable.builtin
(number) @constant.numeric
(string) @string
[(line_comment) (block_comment)] @comment

["module" "accumulate" "type" "kind" "end"] @keyword
(module (name) @namespace)
(accumulate (name) @namespace)
(lambda parameter: (_) @variable.parameter)

((name) @keyword
  (#any-of? @keyword "modalProblem" "box" "dia" "some" "all"))
((name) @type
  (#any-of? @type
    "fitcert" "simpfitcert" "modlab-cert" "modtab-cert" "diabox-map" "init-map" "axiom-map" "state"))
((name) @constructor
  (#any-of? @constructor
    "dectree" "closure" "boxinfo" "diabox-entry" "init-entry" "axiom-entry" "eigen-entry" "pr"))
((name) @function.builtin
  (#any-of? @function.builtin "lind" "rind" "bind" "modal" "new-ind" "snum" "rel"))
((name) @constant.builtin
  (#any-of? @constant.builtin "eind" "none" "default-ind" "znum" "zero" "nil"))

(sign) @operator
(infix operator: _ @operator)
[":-" "\\" "|"] @operator
["(" ")" "[" "]"] @punctuation.bracket
["," "."] @punctuation.delimiter
