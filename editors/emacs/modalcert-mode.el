;;; modalcert-mode.el --- Modal logic proof certificates  -*- lexical-binding: t; -*-

;; Version: 0.1.0
;; Package-Requires: ((emacs "28.1"))
;; Keywords: languages
;; SPDX-License-Identifier: MIT OR Apache-2.0

;;; Commentary:

;; Major modes for certificates and for tableau documents, and the
;; entries that let Eglot start `modalcert lsp' for them.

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

(defconst modalcert-font-lock-keywords
  `((,(regexp-opt '("module" "accumulate" "modalProblem" "box" "dia" "some" "all") 'symbols)
     . font-lock-keyword-face)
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
    ("^operators\\_>" (0 font-lock-keyword-face)
     ("\\([^ \t\n,]+\\)[ \t]+\\(for\\)\\_>" nil nil (1 font-lock-builtin-face) (2 font-lock-keyword-face)))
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

;;;###autoload
(defun modalcert-certificate-p ()
  "Return non-nil if this buffer is a `.mod' file that holds a certificate."
  (and buffer-file-name
       (string-suffix-p ".mod" buffer-file-name)
       (save-excursion
         (save-restriction
           (widen)
           (goto-char (point-min))
           (re-search-forward "\\(?:^\\|\\.\\)[ \t]*modalProblem[ \t\n(]*[\"%]" nil t)))))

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
