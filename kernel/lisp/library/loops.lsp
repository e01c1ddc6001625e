% Loops. Each is a prog, so return leaves it.

%% (while test form...)
%% Runs the forms over and over, for as long as the test is not nil.
%% (let ((n 1)) (while (lessp n 100) (setq n (times 3 n))) n) => 243
(dm while (form)
  (operands form 1 nil)
  (let ((again (temporary)))
    `(prog ()
       ,again
       (cond (,(cadr form) ,@(cddr form) (go ,again))))))

% Checks a loop that starts with (name form [result...]).
(de check_loop (form)
  (operands form 1 nil)
  (unless (greaterp (length (cadr form)) 1) (malformed form)))

% What ends a loop that has result forms: they see the variable bound to `value`.
(de loop_result (name value forms)
  (and forms `((return (let ((,name ,value)) ,@forms)))))

%% (dolist (name list [result]) form...)
%% Runs the forms with the name bound to each item of the list.
%% (let ((sum 0)) (dolist (n '(1 2 3) sum) (setq sum (plus sum n)))) => 6
(dm dolist (form)
  (check_loop form)
  (expand_dolist (cadr form) (cddr form)))

%% The form that a dolist with this header and body stands for.
%% (eval (expand_dolist '(n '(1 2) 'done) '((add1 n)))) => done
(de expand_dolist (header body)
  (let ((rest (temporary)) (again (temporary)))
    `(let ((,rest ,(cadr header)))
       (prog ()
         ,again
         (cond ((pairp ,rest)
                (let ((,(car header) (car ,rest))) ,@body)
                (setq ,rest (cdr ,rest))
                (go ,again))
               (,rest (expected "a list" ,rest)))
         ,@(loop_result (car header) nil (cddr header))))))

%% (dotimes (name count [result]) form...)
%% Runs the forms with the name bound to 0, 1 and so on, up to but not the count.
%% (let ((l nil)) (dotimes (n 3 l) (setq l (cons n l)))) => (2 1 0)
(dm dotimes (form)
  (check_loop form)
  (let ((name (caadr form)) (next (temporary)) (count (temporary)) (again (temporary)))
    % Each round has a binding of its own, so closures made in it keep their own number.
    `(let ((,count ,(cadadr form)) (,next 0))
       (prog ()
         ,again
         (cond ((lessp ,next ,count)
                (let ((,name ,next)) ,@(cddr form) (setq ,next (add1 ,name)))
                (go ,again)))
         ,@(loop_result name next (cddadr form))))))

%% (for (name first last [step]) form...)
%% Runs the forms with the name bound to each number from first to last, both included. The step
%% is 1 unless it is given, and a negative one counts down.
%% (let ((l nil)) (for (n 10 0 -5) (push n l)) l) => (0 5 10)
(dm for (form)
  (operands form 1 nil)
  (unless (lessp 2 (length (cadr form)) 5) (malformed form))
  (expand_for (caadr form) (cdadr form) (cddr form)))

% A step is multiplied, not added up, so that the errors of a float do not pile up.
(de expand_for (name range body)
  (let ((first (temporary)) (end (temporary)) (stride (temporary))
        (steps (temporary)) (next (temporary)) (again (temporary))
        (has_step (cddr range)))
    `(let!* ((,first ,(car range))
             (,end ,(cadr range))
             ,@(and has_step `((,stride ,(caddr range)) (,steps 0)))
             (,next ,first))
       (prog ()
         ,again
         (cond (,(if has_step
                     `(cond ((greaterp ,stride 0) (leq ,next ,end))
                            ((lessp ,stride 0) (geq ,next ,end))
                            (t (expected "a step that is not zero" ,stride)))
                     `(leq ,next ,end))
                (let ((,name ,next)) ,@body)
                (setq ,next ,(if has_step
                                 `(plus ,first (times ,stride (setq ,steps (add1 ,steps))))
                                 `(add1 ,next)))
                (go ,again)))))))

%% (repeat count form...)
%% Runs the forms that many times. Inside, (repcount) says which time this is.
%% (let ((n 1)) (repeat 3 (setq n (times n 2))) n) => 8
(dm repeat (form)
  (operands form 1 nil)
  (refuse_square_brackets (cddr form))
  (expand_for 'repcount!* (list 1 (cadr form)) (cddr form)))

%% (forever form...)
%% Runs the forms over and over, until a return or Ctrl-C.
%% (forever (when (eq (repcount) 3) (return 'enough))) => enough
(dm forever (form)
  (refuse_square_brackets (operands form 0 nil))
  (let ((rounds (temporary)))
    `(let ((,rounds 0))
       (while t (let ((repcount!* (setq ,rounds (add1 ,rounds)))) ,@(cdr form))))))

% Logo's [fd 50 rt 90] is a vector here, and would silently do nothing.
(de refuse_square_brackets (body)
  (when (and body (vectorp (car body)))
    (error "each command has round brackets of its own, as in (repeat 4 (fd 50) (rt 90))")))

%% Which round the innermost repeat or forever is on, counting from 1. Outside them it is nil.
%% (let ((l nil)) (repeat 3 (push (repcount) l)) l) => (3 2 1)
(de repcount ()
  repcount!*)

(de expand_do (form binder setter)
  (operands form 2 nil)
  (unless (pairp (caddr form)) (malformed form))
  (let ((again (temporary))
        (bindings (pair (binding_names (cadr form) 2 form)
                        (mapcar (binding_values (cadr form)) (function list))))
        (steps (mapcan (cadr form)
                       (lambda (binding)
                         (and (equal (length binding) 3) (list (car binding) (caddr binding)))))))
    `(,binder ,bindings
       (prog ()
         ,again
         (cond (,(caaddr form) (return (progn ,@(cdaddr form)))))
         ,@(cdddr form)
         (,setter ,@steps)
         (go ,again)))))

%% (do ((name first [next])...) (test result...) form...)
%% Runs the forms, then steps all the names at once, until the test is not nil.
%% (do ((a 0 b) (b 1 (plus a b))) ((greaterp a 50) a)) => 55
(dm do (form)
  (expand_do form `let `psetq))

%% (do!* ((name first [next])...) (test result...) form...)
%% Like do, but binds and steps the names one after another.
%% (do!* ((a 1 (add1 a)) (b a a)) ((eq a 3) b)) => 3
(dm do!* (form)
  (expand_do form `let!* `setq))
