% Measuring, joining and copying lists. They loop where they can, so any length will do,
% and they take any atom as the end of a list.

%% The number of items in a list.
%% (length '(a b c)) => 3
(de length (items)
  (prog (count)
    (setq count 0)
   again
    (cond ((atom items) (return count)))
    (setq count (add1 count) items (cdr items))
    (go again)))

% Macros are built with append, so it cannot use any.
%% A copy of the first list, followed by the second.
%% (append '(a b) '(c)) => (a b c)
(de append (front back)
  (prog (first last)
    (cond ((atom front) (return back)))
    (setq first (cons (car front) back) last first)
   again
    (setq front (cdr front))
    (cond ((atom front) (return first)))
    ((lambda (next) (rplacd last next) (setq last next)) (cons (car front) back))
    (go again)))

%% Like append, but changes the end of the first list instead of copying it.
%% (nconc (list 1 2) '(3)) => (1 2 3)
(de nconc (front back)
  (cond ((atom front) back)
        (t (rplacd (lastpair front) back) front)))

%% A list in the opposite order.
%% (reverse '(a b c)) => (c b a)
(de reverse (items)
  (let ((result nil))
    (while (pairp items)
      (setq result (cons (car items) result) items (cdr items)))
    result))

%% Like reverse, but reuses the pairs of the list.
%% (reversip (list 1 2 3)) => (3 2 1)
(de reversip (items)
  (let ((result nil))
    (while (pairp items)
      (let ((rest (cdr items)))
        (setq result (rplacd items result) items rest)))
    result))

%% The last pair of a list.
%% (lastpair '(a b c)) => (c)
(de lastpair (items)
  (if (and (pairp items) (pairp (cdr items))) (lastpair (cdr items)) items))

%% The last item of a list that has one.
%% (last '(a b c)) => c
(de last (items)
  (if (pairp items) (car (lastpair items)) (expected "a list with an item in it" items)))

%% The last item of a list, or nil if it is empty.
%% (lastcar nil) => nil
(de lastcar (items)
  (and (pairp items) (last items)))

%% The item at a position in a list. The first is at 1.
%% (nth '(a b c) 2) => b
(de nth (items position)
  (unless (and (fixp position) (greaterp position 0))
    (expected "a position from 1 up" position))
  (let ((rest items))
    (while (and (pairp rest) (greaterp position 1))
      (setq rest (cdr rest) position (sub1 position)))
    (if (pairp rest) (car rest) (expected "a longer list" items))))

%% A copy of all the pairs of a structure.
%% (copy '(a (b))) => (a (b))
(de copy (tree)
  (rebuild tree (lambda (part) nil)))

%% A copy of a structure, with new in place of each part that equals old.
%% (subst 'x 'b '(a (b) b)) => (a (x) x)
(de subst (new old tree)
  (let ((replacement (cons old new)))
    (rebuild tree (lambda (part) (and (equal part old) replacement)))))

%% Like subst, for each (old . new) of a list.
%% (sublis '((a . 1) (b . 2)) '(a (b))) => (1 (2))
(de sublis (pairs tree)
  (if pairs (rebuild tree (lambda (part) (assoc part pairs))) tree))

% Copies a tree, but where `replace` gives a pair for a part, puts the cdr of that instead.
(de rebuild (tree replace)
  (let!* ((head (list nil)) (last head) (found nil))
    (while (and (not (setq found (funcall replace tree))) (pairp tree))
      (setq last (cdr (rplacd last (list (rebuild (car tree) replace))))
            tree (cdr tree)))
    (rplacd last (if found (cdr found) tree))
    (cdr head)))

%% Pairs off the items of two lists of one length.
%% (pair '(a b) '(1 2)) => ((a . 1) (b . 2))
(de pair (keys values)
  (unless (eq (length keys) (length values))
    (expected "lists of the same length" (list keys values)))
  (mapcar keys (lambda (key) (prog1 (cons key (car values)) (setq values (cdr values))))))

%% Changes both halves of a pair to those of another.
%% (rplacw (list 1 2) '(a . b)) => (a . b)
(de rplacw (target source)
  (let ((first (car source)) (rest (cdr source)))
    (rplacd (rplaca target first) rest)))

%% Whether x is a pair whose car is eq to the item.
%% (eqcar '(a b) 'a) => t
(de eqcar (x item)
  (and (pairp x) (eq (car x) item)))
