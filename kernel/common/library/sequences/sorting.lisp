;;; Sorting, by merging.

;; Reuses the conses. Of two elements that tie, the one from `a` comes first.
(defun merge-lists (a b predicate key)
  (let* ((head (list nil)) (last head))
    (|while| (and a b)
      (if (funcall predicate (keyed key (car b)) (keyed key (car a)))
          (setq last (cdr (rplacd last b)) b (cdr b))
          (setq last (cdr (rplacd last a)) a (cdr a))))
    (rplacd last (or a b))
    (cdr head)))

(defun sort-list (list length predicate key)
  (if (< length 2)
      list
      (let* ((half (ash length -1)) (middle (nthcdr (1- half) list)) (back (cdr middle)))
        (rplacd middle nil)
        (merge-lists (sort-list list half predicate key)
                     (sort-list back (- length half) predicate key)
                     predicate
                     key))))

(defun sort (sequence predicate &key key)
  "Puts a sequence in order, reusing it. Elements that tie stay in the order they were in."
  ;; A copy is sorted, so that an error in the predicate loses nothing.
  (let ((items (copy-list (elements sequence))))
    (reusing sequence (sort-list items (length items) predicate key))))

(defun stable-sort (sequence predicate &key key)
  "The same as sort."
  (sort sequence predicate :key key))

(defun merge (type a b predicate &key key)
  "Joins two sorted sequences into one of the type."
  (sequence-of-type type
                    (merge-lists (copy-list (elements a)) (copy-list (elements b)) predicate key)))
