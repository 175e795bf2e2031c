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
  (#any-of? @constant.builtin "eind" "none" "default-ind" "znum" "zero" "nil" "t+" "t-" "f+" "f-"))

; Specifications.
((name) @function.builtin
  (#any-of? @function.builtin
    "decide_ke" "store_kc" "release_ke" "initial_ke" "cut_ke" "orNeg_kc" "andNeg_kc" "all_kc"
    "andPos_k" "andPos_ke" "orPos_ke" "some_ke" "true_ke" "false_kc"))
((name) @keyword
  (#any-of? @keyword "not" "true" "fail" "d+" "d-"))
(cut) @keyword

; What follows a sign is an atom, even if it is spelt as a keyword.
(application function: (sign) . (name) @variable)

(sign) @operator
(infix operator: _ @operator)
[":-" ";" "\\" "|"] @operator
["(" ")" "[" "]"] @punctuation.bracket
["," "."] @punctuation.delimiter
