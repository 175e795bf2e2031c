;;; emacs.el --- Eglot against the real server  -*- lexical-binding: t; -*-
;; Run by scripts/test-editors, in a scratch folder that holds axiom-k.mod, go.mod and mistake.tableau.

(require 'ert)
(require 'eglot)
(require 'modalcert-mode)

(defun modalcert-test-wait (condition)
  "Return the first true value of CONDITION, waiting for up to 30 seconds."
  (let ((deadline (+ (float-time) 30)))
    (while (and (not (funcall condition)) (< (float-time) deadline))
      (accept-process-output nil 0.05))
    (funcall condition)))

(defun modalcert-test-diagnostic (type)
  "Wait for a diagnostic of TYPE, and return it."
  (modalcert-test-wait
   (lambda ()
     (seq-find (lambda (diagnostic) (eq (flymake-diagnostic-type diagnostic) type))
               (flymake-diagnostics)))))

(ert-deftest modalcert-leaves-go-mod-alone ()
  (with-current-buffer (find-file-noselect "go.mod")
    (should-not (derived-mode-p 'modalcert-mode))))

(ert-deftest modalcert-tells-a-specification-from-a-kernel ()
  (pcase-dolist (`(,text . ,is-ours) '(("module m.% no \"end\n/* a /* b */ c */\n  release_ke C C." . t)
                                       ("name \"50%\". initial_ke _ _." . t)
                                       ("module kernel.\ncheck C :-\n  % First.\n  decide_ke C I D." . nil)
                                       ("/* a /* b */ c.\ndecide_ke C I C. */" . nil)
                                       ("/* never closed.\ndecide_ke C I C." . nil)))
    (with-temp-buffer
      (insert text)
      (let ((buffer-file-name "m.mod"))
        (should (eq (modalcert-certificate-p) is-ours))))))

(ert-deftest modalcert-colours-a-specification ()
  (with-temp-buffer
    (insert "store_kc N (d+ t-) (++ mod) M :- !, M is N + 1.")
    (modalcert-mode)
    (font-lock-ensure)
    (goto-char (point-min))
    (pcase-dolist (`(,text . ,face) '(("store_kc" . font-lock-builtin-face) ("d+" . font-lock-keyword-face)
                                      ("t-" . font-lock-constant-face) ("mod" . default)
                                      ("!" . font-lock-keyword-face) ("is" . font-lock-keyword-face)))
      (search-forward text)
      (should (eq (get-text-property (match-beginning 0) 'face) face)))))

(ert-deftest modalcert-comments-nest ()
  (with-temp-buffer
    (insert "/* a /* b */ c */ box % dia")
    (modalcert-mode)
    (font-lock-ensure)
    (should (eq (get-text-property 14 'face) 'font-lock-comment-face))
    (should (eq (get-text-property 19 'face) 'font-lock-keyword-face))
    (should (eq (get-text-property 26 'face) 'font-lock-comment-face))))

(ert-deftest modalcert-colours-operators-and-crosses ()
  (with-temp-buffer
    (insert "operators N for □\ntheorem t: p\n  • ✘ 1, 2'\n")
    (modalcert-tableau-mode)
    (font-lock-ensure)
    (goto-char (point-min))
    (pcase-dolist (`(,text . ,face) '(("operators" . font-lock-keyword-face) ("N" . font-lock-builtin-face)
                                      ("for" . font-lock-keyword-face) ("✘" . font-lock-constant-face)))
      (search-forward text)
      (should (eq (get-text-property (match-beginning 0) 'face) face)))))

(ert-deftest modalcert-colours-a-derivation ()
  (with-temp-buffer
    (insert "theorem t: p → p\n  by deduction\n  1. | q   AS\n  2. q → q  →I 1-1\n")
    (modalcert-tableau-mode)
    (font-lock-ensure)
    (goto-char (point-min))
    (pcase-dolist (`(,text . ,face) '(("deduction" . font-lock-keyword-face) ("q" . nil)
                                      ("AS" . font-lock-function-name-face) ("→I" . font-lock-function-name-face)))
      (search-forward text)
      (should (eq (get-text-property (match-beginning 0) 'face) face)))))

(ert-deftest modalcert-gets-a-diagnostic-and-a-hover ()
  (with-current-buffer (find-file-noselect "axiom-k.mod")
    (should (derived-mode-p 'modalcert-mode))
    (let ((eglot-sync-connect t))
      (call-interactively #'eglot))
    (search-forward "(rind Both)")
    (replace-match "(bind (lind (lind eind)) Box)" t)
    (save-buffer)
    (flymake-start)
    (let ((diagnostic (modalcert-test-diagnostic 'eglot-error)))
      (should (string-match-p "complementary" (flymake-diagnostic-text diagnostic)))
      (should (= (line-number-at-pos (flymake-diagnostic-beg diagnostic)) (line-number-at-pos))))
    (search-backward "bind")
    (let ((hover (jsonrpc-request (eglot-current-server) :textDocument/hover (eglot--TextDocumentPositionParams))))
      (should (string-search "1.1: p1" (plist-get (plist-get hover :contents) :value))))
    (eglot-shutdown (eglot-current-server))))

(ert-deftest modalcert-colours-and-checks-a-tableau ()
  (with-current-buffer (find-file-noselect "mistake.tableau")
    (should (derived-mode-p 'modalcert-tableau-mode))
    (font-lock-ensure)
    (let ((eglot-sync-connect t))
      (call-interactively #'eglot))
    (search-forward "1.2")
    (should (eq (get-text-property (1- (point)) 'face) 'font-lock-type-face))
    (flymake-start)
    (let ((diagnostic (modalcert-test-diagnostic 'eglot-error)))
      (should (= (line-number-at-pos (flymake-diagnostic-beg diagnostic)) (line-number-at-pos))))
    (eglot-shutdown (eglot-current-server))))
