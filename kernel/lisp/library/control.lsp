% The macros for choosing, binding and leaving early.
% Everything else is written with the first few, so those use only special forms.

%% (if test then [else...])
%% Runs then if the test is not nil, and otherwise the rest.
%% (if (zerop 1) 'zero 'other) => other
(dm if (form)
  (operands form 2 nil)
  (cond ((cdddr form) `(cond (,(cadr form) ,(caddr form)) (t ,@(cdddr form))))
        (t `(cond (,(cadr form) ,(caddr form))))))

%% (when test form...)
%% Runs the forms if the test is not nil.
%% (when (onep 1) 'first 'last) => last
(dm when (form)
  (operands form 1 nil)
  `(cond (,(cadr form) ,@(or (cddr form) '(nil)))))

%% (unless test form...)
%% Runs the forms if the test is nil.
%% (unless (zerop 1) 'other) => other
(dm unless (form)
  (operands form 1 nil)
  `(cond (,(cadr form) nil) (t nil ,@(cddr form))))

%% (case value (keys form...)...)
%% Runs the forms of the first clause that has the value as its key, or in its list of keys.
%% Keys are not evaluated, and are compared by equal. The key t, or otherwise, stands for any.
%% (case 'up (left -1) ((up down) 0) (t 1)) => 0
(dm case (form)
  (operands form 1 nil)
  (let ((value (temporary)))
    `(let ((,value ,(cadr form)))
       (cond ,@(mapcar (cddr form)
                       (lambda (clause)
                         (unless (pairp clause) (malformed form))
                         `(,(case_test value (car clause)) ,@(or (cdr clause) '(nil)))))))))

(de case_test (value keys)
  (cond ((memq keys '(t otherwise)) t)
        ((pairp keys) `(or ,@(mapcar keys (lambda (key) `(equal ,value ',key)))))
        (t `(equal ,value ',keys))))

% A binding is a name, or a list of a name and up to `most` forms.
(de binding_names (bindings most form)
  (cond ((null bindings) nil)
        ((atom bindings) (malformed form))
        ((atom (car bindings)) (cons (car bindings) (binding_names (cdr bindings) most form)))
        ((greaterp (length (cdar bindings)) most) (malformed form))
        (t (cons (caar bindings) (binding_names (cdr bindings) most form)))))

(de binding_values (bindings)
  (and bindings
       (cons (and (pairp (car bindings)) (cdar bindings) (cadar bindings))
             (binding_values (cdr bindings)))))

%% (let ((name value)...) form...)
%% Works out all the values, then runs the forms with the names bound to them.
%% (let ((a 1) (b 2)) (plus a b)) => 3
(dm let (form)
  (operands form 1 nil)
  `((lambda ,(binding_names (cadr form) 1 form) ,@(cddr form))
    ,@(binding_values (cadr form))))

%% (let!* ((name value)...) form...)
%% Like let, but each value can use the names before it.
%% (let!* ((a 2) (b (times a a))) b) => 4
(dm let!* (form)
  (operands form 1 nil)
  (if (and (pairp (cadr form)) (cdadr form))
      `(let (,(caadr form)) (let!* ,(cdadr form) ,@(cddr form)))
      `(let ,@(cdr form))))

%% (psetq name value...)
%% Like setq, but works out all the values before it sets any name.
%% (let ((a 1) (b 2)) (psetq a b b a) (list a b)) => (2 1)
(dm psetq (form)
  (let ((rest (operands form 0 nil)) (bindings nil) (assignments nil))
    (while rest
      (unless (cdr rest) (malformed form))
      (let ((value (temporary)))
        (setq bindings (cons (list value (cadr rest)) bindings)
              assignments (list!* value (car rest) assignments)
              rest (cddr rest))))
    `(let ,(reverse bindings) (setq ,@(reverse assignments)) nil)))

%% (prog1 first form...)
%% Runs the forms in turn, and gives the value of the first.
%% (prog1 1 2) => 1
(dm prog1 (form)
  (operands form 1 nil)
  (let ((value (temporary)))
    `((lambda (,value) ,@(cddr form) ,value) ,(cadr form))))

%% (catch tag form...)
%% Runs the forms, unless a throw to the tag supplies a value first.
%% (catch 'stop (throw 'stop 1) 2) => 1
(dm catch (form)
  (operands form 1 nil)
  (let ((tag (temporary)) (catchers (catchers_variable)))
    `(let ((,tag ,(cadr form)))
       (guard (let ((,catchers (cons ,tag ,catchers))) ,@(cddr form))
              (caught ,tag)))))

%% (unwind!-protect form cleanup...)
%% Gives the value of the form, and runs the cleanup however the form is left.
%% (let ((n 0)) (catch 'out (unwind!-protect (throw 'out 1) (setq n 2))) n) => 2
(dm unwind!-protect (form)
  (operands form 1 nil)
  (let ((suspended (temporary)))
    `(let ((,suspended nil))
       (prog1 (guard ,(cadr form) (setq ,suspended (suspend)))
              ,@(cddr form)
              (when ,suspended (resume ,suspended))))))

%% Evaluates each of a list of forms.
%% (evlis '((add1 1) 3)) => (2 3)
(de evlis (forms)
  (mapcar forms (function eval)))

%% Makes nested calls of a function of two arguments, for use in a macro.
%% (expand '(a b c) 'plus2) => (plus2 a (plus2 b c))
(de expand (forms name)
  (if (cdr forms)
      (list name (car forms) (expand (cdr forms) name))
      (car forms)))

%% The form that quotes x.
%% (mkquote 'a) => (quote a)
(de mkquote (x)
  (list 'quote x))
