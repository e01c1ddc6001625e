% Defines link0 to link<last>. Each calls the next, and the body of the last is `end`.
(de link (i) (intern (concat "link" i)))
(de chain (last end)
  (dotimes (i last)
    (eval `(de ,(link i) (x) (if (pairp x) (list (cadr x) (length x)) (add1 (,(link (add1 i)) x))))))
  (eval `(de ,(link last) (x) ,end)))
