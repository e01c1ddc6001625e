% A list that is kept in a place, and used as a stack.

%% (push item place)
%% Puts an item at the front of the list that is in a place, and gives the new list. The place is
%% a variable, or a call of car, cdr, getv or get.
%% (let ((l '(b))) (push 'a l) l) => (a b)
(dm push (form)
  (operands form 2 2)
  (let ((item (temporary)))
    (or (with_place (caddr form) `((,item ,(cadr form)))
                    (lambda (reader writer) (funcall writer `(cons ,item ,reader))))
        (for_other_place '!P!U!S!H form))))

%% (pop place)
%% Takes the first item off the list that is in a place, and gives it. It is nil if there is none.
%% (let ((l '(a b))) (list (pop l) l)) => (a (b))
(dm pop (form)
  (operands form 1 1)
  (let ((items (temporary)))
    (or (with_place (cadr form) nil
                    (lambda (reader writer)
                      `(let ((,items ,reader))
                         (cond ((pairp ,items) ,(funcall writer `(cdr ,items)) (car ,items))
                               (,items (expected "a list" ,items))))))
        (for_other_place '!P!O!P form))))

% Makes the bindings, and evaluates the parts of the place just once. Then comes the form that
% `use` makes, from one that reads the place and a function that makes one to write it.
% It is nil for a place that is not known.
(de with_place (place bindings use)
  (cond ((and place (idp place))
         `(let ,bindings ,(funcall use place (lambda (value) `(setq ,place ,value)))))
        ((is_known_place place)
         (let ((parts (mapcar (cdr place) (lambda (part) (temporary)))))
           `(let (,@bindings ,@(pair parts (mapcar (cdr place) (function list))))
              ,(funcall use
                        (cons (private_name (car place)) parts)
                        (lambda (value) (place_writer (car place) parts value))))))))

(de is_known_place (place)
  (and (pairp place)
       (member (cons (car place) (length (cdr place))) '((car . 1) (cdr . 1) (getv . 2) (get . 2)))))

(de place_writer (reader parts value)
  (case reader
    (car `(car (rplaca ,@parts ,value)))
    (cdr `(cdr (rplacd ,@parts ,value)))
    (getv `(putv ,@parts ,value))
    (get `(put ,@parts ,value))))

% Common Lisp's macro knows more places, once that dialect is in use.
(de for_other_place (common_name form)
  (if (getd common_name)
      (cons common_name (cdr form))
      (expected "a variable, or a call of car, cdr, getv or get" (last form))))
