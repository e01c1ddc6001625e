% Stores a form in every way that can tie it to the macros of this release: as the source of a
% closure, as each stage of its expansion, and as a closure of the last stage.
%
% The form may use n, which is 3. Within it, (held x) is x, and also stores a closure that was made
% at that very place.

(fluid '(examples holding))

(dm held (form) `(hold (lambda () ,(cadr form))))

(de hold (closure)
  (setq holding (cons closure holding))
  (funcall closure))

(de expand_outermost (form)
  (cond ((or (atom form) (eq (car form) 'quote)) form)
        ((and (idp (car form)) (eqcar (getd (car form)) 'macro)) (macroexpand1 form))
        (t (expand_each form))))

(de expand_each (forms)
  (if (atom forms) forms (cons (expand_outermost (car forms)) (expand_each (cdr forms)))))

(de stages (form)
  (let ((next (expand_outermost form)))
    (and (neq next form) (cons next (stages next)))))

(de closure_of (form) (eval `(let ((n 3)) (lambda () ,form))))

(df example (operands)
  (let!* ((form (cadr operands))
          (expansions (stages form))
          (closures (list (closure_of (last expansions)) (closure_of form)))
          (holding nil))
    (mapc closures 'funcall)
    (setq examples (cons (list (car operands) expansions closures (reverse holding)) examples))))

% The different values that the stored forms give, and then those of the held closures.
(de ask (name)
  (let ((example (cdr (assoc name examples))) (values nil) (holding nil))
    (dolist (closure (append (mapcar (car example) 'closure_of) (cadr example)))
      (let ((value (funcall closure)))
        (unless (member value values) (setq values (cons value values)))))
    (list values (mapcar (caddr example) 'funcall))))
