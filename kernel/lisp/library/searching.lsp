% Finding things in lists, and putting lists in order.

% For such a key, equal is the same as eq, which is quicker.
(de is_simple_key (key)
  (or (symbolp key) (fixnump key)))

%% The rest of a list from the first item that is eq to x, or nil.
%% (memq 'b '(a b c)) => (b c)
(de memq (x items)
  (while (pairp items)
    (when (eq x (car items)) (return items))
    (setq items (cdr items))))

%% The rest of a list from the first item that equals x, or nil.
%% (member '(b) '(a (b) c)) => ((b) c)
(de member (x items)
  (if (is_simple_key x)
      (memq x items)
      (while (pairp items)
        (when (equal x (car items)) (return items))
        (setq items (cdr items)))))

%% The first pair in a list whose car is eq to the key, or nil.
%% (atsoc 'b '((a . 1) (b . 2))) => (b . 2)
(de atsoc (key pairs)
  (while (pairp pairs)
    (let ((entry (car pairs)))
      (when (and (pairp entry) (eq key (car entry))) (return entry)))
    (setq pairs (cdr pairs))))

%% The first pair in a list whose car equals the key, or nil.
%% (assoc "b" '(("a" . 1) ("b" . 2))) => ("b" . 2)
(de assoc (key pairs)
  (if (is_simple_key key)
      (atsoc key pairs)
      (while (pairp pairs)
        (let ((entry (car pairs)))
          (when (and (pairp entry) (equal key (car entry))) (return entry)))
        (setq pairs (cdr pairs)))))

%% The first pair in a list whose cdr equals the value, or nil.
%% (rassoc 2 '((a . 1) (b . 2))) => (b . 2)
(de rassoc (value pairs)
  (while (pairp pairs)
    (let ((entry (car pairs)))
      (when (and (pairp entry) (equal value (cdr entry))) (return entry)))
    (setq pairs (cdr pairs))))

%% Like assoc, but calls a function of no arguments if the key is not there.
%% (sassoc 'c '((a . 1)) (lambda () 'none)) => none
(de sassoc (key pairs otherwise)
  (or (assoc key pairs) (funcall otherwise)))

%% A list without the first item that equals x. The list itself is not changed.
%% (delete 'b '(a b c b)) => (a c b)
(de delete (x items)
  (let ((before nil) (rest items))
    (while (and (pairp rest) (not (equal x (car rest))))
      (setq before (cons (car rest) before) rest (cdr rest)))
    (if (pairp rest) (nconc (reversip before) (cdr rest)) items)))

%% A sorted copy of a list. The function says whether one item goes before another; it is
%% orderp unless given. Items that tie keep their order.
%% (sort '(3 1 2) 'greaterp) => (3 2 1)
(de sort (items &optional before)
  (let ((runs (mapcar items (function list)))
        (before (or before (lambda (a b) (not (orderp b a))))))
    (while (and runs (cdr runs))
      (merge_neighbours runs before))
    (and runs (car runs))))

% Halves a list of sorted runs, in place.
(de merge_neighbours (runs before)
  (while (and runs (cdr runs))
    (rplaca runs (merge_runs (car runs) (cadr runs) before))
    (setq runs (cdr (rplacd runs (cddr runs))))))

(de merge_runs (a b before)
  (let!* ((head (list nil)) (last head))
    (while (and a b)
      (if (funcall before (car b) (car a))
          (setq last (cdr (rplacd last b)) b (cdr b))
          (setq last (cdr (rplacd last a)) a (cdr a))))
    (rplacd last (or a b))
    (cdr head)))
