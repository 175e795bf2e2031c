;;; modalcert-mode.el --- Modal logic proof certificates  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Major modes for certificates and specifications, and for tableau
;; documents, and the entries that let Eglot start `modalcert lsp'.

;;; Code:

(defvar eglot-server-programs)

(defvar modalcert-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?% "<" table)
    (modify-syntax-entry ?\n ">" table)
    (modify-syntax-entry ?/ ". 14bn" table)
    (modify-syntax-entry ?* ". 23bn" table)
    (dolist (character '(?_ ?- ?'))
      (modify-syntax-entry character "_" table))
    (dolist (character '(?+ ?& ?! ?= ?|))
      (modify-syntax-entry character "." table))
    table))

(defconst modalcert--clerks-and-experts
  (regexp-opt '("decide_ke" "store_kc" "release_ke" "initial_ke" "cut_ke" "orNeg_kc" "andNeg_kc"
                "all_kc" "andPos_k" "andPos_ke" "orPos_ke" "some_ke" "true_ke" "false_kc")
              'symbols))

(defconst modalcert-font-lock-keywords
  ;; The first match wins, so what follows a sign is an atom even if it is spelt as a keyword.
  `(("\\(?:\\+\\+\\|--\\)[ \t]*\\([[:lower:]]\\(?:\\sw\\|\\s_\\)*\\)" 1 'default)
    (,(regexp-opt '("module" "accumulate" "modalProblem" "box" "dia" "some" "all"
                    "is" "div" "mod" "not" "true" "fail")
                  'symbols)
     . font-lock-keyword-face)
    ("^[ \t]*\\(type\\|kind\\)\\_>" 1 font-lock-keyword-face)
    ("[ \t,;(]\\(!\\)[ \t]*\\(?:[,;.)]\\|$\\)" 1 font-lock-keyword-face)
    ("\\_<\\(?:\\(d[+-]\\)\\|\\([tf][+-]\\)\\)\\(?:[][ \t(),;.|]\\|$\\)"
     (1 font-lock-keyword-face nil t) (2 font-lock-constant-face nil t))
    (,modalcert--clerks-and-experts . font-lock-builtin-face)
    (,(regexp-opt '("fitcert" "simpfitcert" "modlab-cert" "modtab-cert" "dectree" "closure" "boxinfo"
                    "diabox-map" "init-map" "axiom-map" "state" "pr"
                    "diabox-entry" "init-entry" "axiom-entry" "eigen-entry")
                  'symbols)
     . font-lock-type-face)
    (,(regexp-opt '("lind" "rind" "bind" "modal" "new-ind" "snum" "rel") 'symbols)
     . font-lock-builtin-face)
    (,(regexp-opt '("eind" "none" "default-ind" "znum" "zero" "nil") 'symbols)
     . font-lock-constant-face)
    ("\\_<[[:upper:]_]\\(?:\\sw\\|\\s_\\)*" . font-lock-variable-name-face)))

;;;###autoload
(define-derived-mode modalcert-mode prog-mode "Modalcert"
  "Major mode for modal logic proof certificates."
  (setq-local comment-start "% ")
  (setq-local comment-start-skip "\\(?:%+\\|/\\*+\\)[ \t]*")
  (setq-local font-lock-defaults '(modalcert-font-lock-keywords)))

(defvar modalcert-tableau-mode-syntax-table
  (let ((table (make-syntax-table)))
    (modify-syntax-entry ?% "<" table)
    (modify-syntax-entry ?\n ">" table)
    (modify-syntax-entry ?' "_" table)
    (dolist (character (string-to-list "+-&|<>=/\\$□◇⬦¬∧⋀∨⋁→↔⊤⊥⊢⊨⊩×✕✖✗✘❌•–"))
      (modify-syntax-entry character "." table))
    table))

(defconst modalcert-tableau-font-lock-keywords
  `(("^\\(theorem\\|countermodel\\|model\\|exercise\\)[ \t]+\\([^ \t\n:\"]+\\)?"
     (1 font-lock-keyword-face) (2 font-lock-function-name-face nil t))
    ("^[ \t]*\\(\\(?:points\\|needs\\|help\\) [[:alnum:]. ]+\\|key\\_>\\|answer\\_>\\)" 1 font-lock-keyword-face)
    ("^operators\\_>" (0 font-lock-keyword-face)
     ("\\([^ \t\n,]+\\)[ \t]+\\(for\\)\\_>" nil nil (1 font-lock-builtin-face) (2 font-lock-keyword-face)))
    ("^[ \t]*\\(by[ \t]+\\(?:axioms\\|deduction\\|sequents\\)\\(?:[ \t]+without\\)?\\)\\_>" 1 font-lock-keyword-face)
    ;; The rule of a derivation's line has a capital or is `init' or `cut', and only numbers follow it.
    ("[^ \t\n.:|-]\\(?:  +\\|\t\\):?\\([^ \t\n,()%]*[[:upper:]][^ \t\n,()%]*\\|init\\|cut\\)[-–0-9, \t]*\\(?:%\\|$\\)"
     1 font-lock-function-name-face)
    (,(regexp-opt '("in" "global" "frame" "from" "sees" "let" "by" "at" "open") 'symbols) . font-lock-keyword-face)
    ("\\_<\\([0-9]+\\(?:\\.[0-9]+\\)*\\):\\(?:[ \t]+\\([TF]\\)[ \t]\\)?"
     (1 font-lock-type-face) (2 font-lock-builtin-face nil t))
    ("[□◇⬦]\\|\\[\\sw*]\\|<\\sw*>\\|\\_<\\(?:box\\|dia\\)\\_>" . font-lock-builtin-face)
    ("^[ \t•-]*\\([×✕✖✗✘❌x_○↑]\uFE0F?\\)\\(?:[ \t]\\|$\\)" 1 font-lock-constant-face)))

;;;###autoload
(define-derived-mode modalcert-tableau-mode prog-mode "Tableau"
  "Major mode for prefixed tableaux of modal logic."
  (setq-local comment-start "% ")
  (setq-local indent-tabs-mode nil)
  ;; Indentation says which branch a line is on, so only its author changes it.
  (setq-local electric-indent-inhibit t)
  (setq-local font-lock-defaults '(modalcert-tableau-font-lock-keywords)))

(defun modalcert--specification-p ()
  "Return non-nil if a clause after point starts with a clerk or an expert.
A kernel also starts lines with them, but only to call them."
  (with-syntax-table modalcert-mode-syntax-table
    (let ((case-fold-search nil) (starts-clause t) found)
      (while (progn (forward-comment (buffer-size))
                    (setq found (and starts-clause (looking-at-p modalcert--clerks-and-experts)))
                    (not (or found (eobp))))
        (setq starts-clause (looking-at-p "\\.\\(?:[ \t\n%]\\|/\\*\\)"))
        (cond ((eq (char-after) ?\")
               (forward-char)
               (re-search-forward "\\(?:\\=\\|[^\\]\\)\\(?:\\\\\\\\\\)*\"" (line-end-position) 'move))
              ((zerop (skip-chars-forward "^.\"%/"))
               (forward-char))))
      found)))

;;;###autoload
(defun modalcert-certificate-p ()
  "Return non-nil in a `.mod' file that holds a certificate or a specification."
  (and buffer-file-name
       (string-suffix-p ".mod" buffer-file-name)
       (save-excursion
         (save-restriction
           (widen)
           (goto-char (point-min))
           (or (re-search-forward "\\(?:^\\|\\.\\)[ \t]*modalProblem[ \t\n(]*[\"%]" nil t)
               (modalcert--specification-p))))))

;;;###autoload
(add-to-list 'auto-mode-alist '("\\.mcert\\'" . modalcert-mode))
;;;###autoload
(add-to-list 'auto-mode-alist '("\\.tableau\\'" . modalcert-tableau-mode))
;;;###autoload
(add-to-list 'magic-mode-alist '(modalcert-certificate-p . modalcert-mode))
;;;###autoload
(with-eval-after-load 'eglot
  (add-to-list 'eglot-server-programs '(modalcert-mode "modalcert" "lsp"))
  (add-to-list 'eglot-server-programs '(modalcert-tableau-mode "modalcert" "lsp")))

(provide 'modalcert-mode)

;;; modalcert-mode.el ends here
