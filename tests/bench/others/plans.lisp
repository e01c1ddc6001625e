;;; Breadth-first planning, with lists as sets.
(defun actions (size)
  (loop for from below size
        nconc (loop for to in (list (mod (1+ from) size) (mod (* from 3) size))
                    collect (list (list from) (list to (+ 100 (mod to 5))) (list from)))))

(defun same-set (a b) (and (subsetp a b) (subsetp b a)))

(defun successors (state actions)
  (loop for (needs adds removes) in actions
        when (subsetp needs state) collect (union adds (set-difference state removes))))

(defun run ()
  (let ((actions (actions 23)) (seen nil) (frontier (list (list 1))))
    (loop for depth from 1
          while frontier
          do (setf seen (append frontier seen)
                   frontier (remove-duplicates
                             (remove-if (lambda (state) (member state seen :test #'same-set))
                                        (mapcan (lambda (state) (successors state actions)) frontier))
                             :test #'same-set))
          sum (* depth (count-if (lambda (state) (intersection state '(100 103))) frontier)))))
