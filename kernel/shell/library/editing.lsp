% A function's way into the editor, and back.

% With every digit of its floats, and in decimal, so that it reads back the same.
(de definition_text (name)
  (source_text (lambda (definition) (write_definition name (car definition) (cdr definition)))
               (getd name)))

% Editing a function does not change how it binds its variables.
(de define_again (name form)
  (let ((!*lexical (if (getd name) (is_lexical name) !*lexical)))
    (eval form)))
