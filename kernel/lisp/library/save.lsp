% Writing definitions as source.

%% Writes, as source that load can read, what was defined or given a value by setq, at the prompt
%% or in that same file. It lists the names. Only preserve keeps properties, tables and closures.
%% (save "mine.lsp")
(de save (file)
  (let!* ((functions (names_to_save definitions!* (function getd) file))
          (variables (names_to_save assignments!* (function boundp) file))
          (text (concat (source_text (function write_definitions) functions)
                        (source_text (function write_variables) variables)))
          % Only now that nothing can go wrong with the text is the old file put at risk.
          (stream (progn (unless (is_known_file file) (keep_unloaded file)) (open file 'output)))
          (previous (wrs stream)))
    (unwind!-protect (write_text text) (wrs previous))
    (close stream)
    (put 'save 'file file)
    (append functions variables)))

% What `writer` prints for `subject`, with numbers that read back exactly.
(de source_text (writer subject)
  (let ((base (radix)) (digits (print!-precision 17)))
    (unwind!-protect
        (progn (radix 10) (outputstring (funcall writer subject)))
      (radix base)
      (print!-precision digits))))

(de is_same_file (a b)
  (and a (equal (stringdowncase a) (stringdowncase b))))

% Whether this world has loaded the file or has just saved it, and so has what it defines.
(de is_known_file (file)
  (or (is_same_file (get 'save 'file) file)
      (filter (hashcontents definitions!*) (lambda (entry) (is_same_file (cdr entry) file)))))

(de names_to_save (origins exists file)
  (mapcan (hashcontents origins)
          (lambda (entry)
            (and (funcall exists (car entry))
                 (or (null (cdr entry)) (is_same_file (cdr entry) file))
                 (list (car entry))))))

(de write_definitions (names)
  (write_declaration 'fluid (filter (oblist) (function fluidp)))
  (write_declaration 'global (filter (oblist) (function globalp)))
  (let ((lexical nil))
    (dolist (name names)
      (unless (eq lexical (is_lexical name))
        (write_form (list 'setq '!*lexical (setq lexical (not lexical)))))
      (write_definition name (car (getd name)) (cdr (getd name))))
    (when lexical (write_form '(setq !*lexical nil)))))

(de write_declaration (kind names)
  (when names (write_form (list kind (mkquote (sort names))))))

(de write_definition (name type body)
  (cond ((is_common name)
         (printf "%% %w is in Common Lisp, which only preserve can keep.%n%n" name))
        ((original_name name)
         (write_form (list 'movd (mkquote (original_name name)) (mkquote name))))
        ((pairp body)
         (let ((definer (cdr (atsoc type '((expr . de) (fexpr . df) (macro . dm))))))
           (write_form (list!* definer name (cdr body)))))
        (t (printf "%% %p is a closure, which only preserve can keep.%n%n" name))))

(de write_variables (names)
  (dolist (name names)
    (let ((value (eval name)))
      (if (equal (errorset (list (function reads_back) (mkquote value))) '(t))
          (write_form (list 'setq name (form_for value)))
          (printf "%% %p has a value that only preserve can keep.%n%n" name)))))

(de form_for (value)
  (if (or (constantp value) (memq value '(nil t))) value (mkquote value)))

(de reads_back (value)
  (equal (readstring (bldmsg "%p" value)) value))

(de write_form (form)
  (prettyprint form)
  (terpri))
