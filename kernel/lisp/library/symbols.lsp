% Properties in bulk.

%% Gives one property to many symbols, from a list of (symbol value), and lists them.
%% (progn (deflist '((cat 4) (hen 2)) 'legs) (get 'hen 'legs)) => 2
(de deflist (entries name)
  (mapcar entries
          (lambda (entry)
            (put (car entry) name (cadr entry))
            (car entry))))
