% Standard Lisp's definitions and values as text again, for save and for the editor.

% Gives the text, the names that are left out, and those that have no form in it: the same ones.
(de standard_text (functions variables)
  (let!* ((left_out nil)
          (writer (lambda (variables)
                    (setq left_out (append (write_definitions functions)
                                           (filter variables (function write_variable))))))
          (text (source_text writer variables)))
    (list text left_out left_out)))

% What `writer` prints for `subject`, with numbers that read back exactly.
(de source_text (writer subject)
  (let ((base (radix)) (digits (print!-precision 17)))
    (unwind!-protect
        (progn (radix 10) (outputstring (funcall writer subject)))
      (radix base)
      (print!-precision digits))))

% This and the next few give what they had to leave out, or nil.
(de write_definitions (names)
  (write_declaration 'fluid (filter (oblist) (function fluidp)))
  (write_declaration 'global (filter (oblist) (function globalp)))
  (let ((lexical nil))
    (prog1 (filter names
                   (lambda (name)
                     (unless (eq lexical (is_lexical name))
                       (write_form (list 'setq '!*lexical (setq lexical (not lexical)))))
                     (write_definition name (car (getd name)) (cdr (getd name)))))
      (when lexical (write_form '(setq !*lexical nil))))))

(de write_definition (name type body)
  (cond ((original_name name)
         (write_form (list 'movd (mkquote (original_name name)) (mkquote name))))
        ((pairp body)
         (let ((definer (cdr (atsoc type '((expr . de) (fexpr . df) (macro . dm))))))
           (write_form (list!* definer name (cdr body)))))
        (t (leave_out name "is a closure, which"))))

(de write_variable (name)
  (let ((value (eval name)))
    (if (equal (errorset (list (function reads_back) (mkquote value))) '(t))
        (write_form (list 'setq name (form_for value)))
        (leave_out name "has a value that"))))

(de leave_out (name reason)
  (printf "%% %p %w only preserve can keep.%n%n" name reason)
  name)

(de write_declaration (kind names)
  (when names (write_form (list kind (mkquote (sort names))))))

(de form_for (value)
  (if (or (constantp value) (memq value '(nil t))) value (mkquote value)))

(de reads_back (value)
  (equal (readstring (bldmsg "%p" value)) value))

(de write_form (form)
  (prettyprint form)
  (terpri)
  nil)
