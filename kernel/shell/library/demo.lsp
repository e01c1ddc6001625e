% A show of the examples. The kernel carries their text, so it needs no card.

%% Draws some of the pictures in examples/, one after another. Ctrl-C stops it.
%% (demo)
(de demo ()
  (dolist (program (demo_programs))
    (printf "examples/%w%n" (car program))
    (penwidth 1)
    (run_on_loan (forms_in (cdr program)))
    (sleep 2000))
  (printf "To change one, try (edit ""examples/tree.lsp"")%n")
  nil)

(de forms_in (text)
  (readstring (concat "(" text ")")))

% The user may have functions of the same names, so the old definitions are put back.
(de run_on_loan (forms)
  (let ((displaced nil))
    (unwind!-protect
        (dolist (form forms)
          (cond ((eqcar form 'de)
                 (setq displaced (cons (way_to_restore (cadr form)) displaced))
                 (remd (cadr form))
                 (eval form))
                % An example's advice would name functions that are about to go.
                ((not (eqcar form 'printc)) (eval form))))
      (dolist (restore displaced) (funcall restore)))))

(de way_to_restore (name)
  (let!* ((definition (getd name))
          (was_lexical (and definition (is_lexical name))))
    (lambda ()
      (remd name)
      (when definition
        (let ((!*lexical was_lexical))
          (putd name (car definition) (cdr definition)))))))
