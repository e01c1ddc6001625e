% A function's way into the editor, and back.

% With every digit of its floats, and in decimal, so that it reads back the same.
(de definition_text (name)
  (source_text (lambda (definition) (write_definition name (car definition) (cdr definition)))
               (getd name)))

% Editing a function does not change how it binds its variables.
(de define_again (name form)
  (let ((!*lexical (if (getd name) (is_lexical name) !*lexical)))
    (eval form)))

% A list of the last value, or nil after an error.
(de attempt_text (text title is_file is_common reports_errors)
  (errorset (list (function run_text) text title is_file is_common) reports_errors reports_errors))

% Ctrl-C counts as a key.
(de await_any_key ()
  (errorset (list (function waitkey)) nil nil))

(de file_that_defined (name)
  (let ((noted (filter (noted_sources) (lambda (entry) (and (eq (cadar entry) name) (cddr entry))))))
    (or (gethash name definitions!*)
        (and noted (cddar noted))
        (gethash name assignments!*))))
