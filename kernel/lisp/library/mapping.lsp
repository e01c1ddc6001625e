% Calling a function on each part of a list. The list always comes first.

%% Calls a function on each item of a list.
%% (mapc '(1 2) 'print) => nil
(de mapc (items fn)
  (dolist (item items) (funcall fn item)))

%% A list of what a function gives for each item of a list.
%% (mapcar '(1 2 3) 'add1) => (2 3 4)
(de mapcar (items fn)
  (let!* ((head (list nil)) (last head))
    (dolist (item items)
      (let ((next (list (funcall fn item))))
        (rplacd last next)
        (setq last next)))
    (cdr head)))

%% Joins, as by nconc, the lists that a function gives for each item of a list.
%% (mapcan '(1 2) (lambda (n) (list n n))) => (1 1 2 2)
(de mapcan (items fn)
  (let!* ((head (list nil)) (last head))
    (dolist (item items)
      (setq last (lastpair (rplacd last (funcall fn item)))))
    (cdr head)))

%% Calls a function on a list, then on its cdr, and so on.
%% (map '(1 2) 'print) => nil
(de map (items fn)
  (while (pairp items)
    (funcall fn items)
    (setq items (cdr items)))
  (when items (expected "a list" items)))

%% Like map, but gives a list of the results.
%% (maplist '(a b c) 'length) => (3 2 1)
(de maplist (items fn)
  (let ((results nil))
    (map items (lambda (rest) (setq results (cons (funcall fn rest) results))))
    (reversip results)))

%% Like map, but joins the results as by nconc.
%% (mapcon '(a b) 'copy) => (a b b)
(de mapcon (items fn)
  (mapcan (maplist items fn) (lambda (result) result)))

%% The items of a list for which a function is not nil.
%% (filter '(1 2 3 4) 'evenp) => (2 4)
(de filter (items test)
  (mapcan items (lambda (item) (and (funcall test item) (list item)))))

%% Calls a function on each key of a hash table and its value.
%% (let ((h (mkhash)) (sum 0)) (puthash 2 h 3) (maphash h (lambda (k v) (setq sum (plus k v)))) sum) => 5
(de maphash (table fn)
  (dolist (entry (hashcontents table))
    (funcall fn (car entry) (cdr entry))))
