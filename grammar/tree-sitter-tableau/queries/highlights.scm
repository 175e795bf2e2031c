; Where two patterns match, the later one wins.

(atom) @variable
(constant) @constant.builtin
[(number) (reference)] @constant.numeric
(prefix) @label
(string) @string
[(comment) (layout)] @comment

["theorem" "countermodel" "in" "global" "from" "sees" "let" "by"] @keyword
(header name: (name) @function)
(citation (name) @function)
(definition (name) @variable)
(logic (name) @type)
(agent) @variable.parameter

[(modality) (sign)] @keyword
[(negation) (connective) (turnstile) "="] @operator
["×" "x"] @constant.builtin
(hole) @variable.builtin
(bullet) @punctuation.special
["(" ")" "[" "]" "{" "}"] @punctuation.bracket
["," ":"] @punctuation.delimiter
