;;; Sorting, by merging.

(defun sort (sequence predicate &key key)
  "Puts a sequence in order, reusing it. Elements that tie stay in the order they were in."
  (values (sort/2 sequence (if key (comparer predicate nil key) predicate))))

;; A copy is sorted, so that an error in the predicate loses nothing. A list keeps its first cons.
(defun sort/2 (sequence predicate)
  (let* ((is-simple (|vectorp| sequence))
         (sorted (if is-simple (vector-part sequence 0 nil) (|list2vector| (elements sequence))))
         (count (length sorted)))
    (when (> count 1)
      (let ((spare (vector-part sorted 0 nil)))
        (cond ((eq predicate #'<) (sort-up sorted spare))
              ((eq predicate #'>) (sort-down sorted spare))
              (t (sort-into sorted spare 0 count (as-binary predicate)))))
      (if (listp sequence)
          (store-in-list sequence sorted)
          (copy-elements sequence 0 sorted 0 count)))
    sequence))

(defun store-in-list (list vector)
  (dotimes (index (length vector))
    (setq list (|cdr| (rplaca list (|getv| vector index))))))

;; The compiler makes a merge for each of these, with the comparison in line.
(defun sort-up (target spare) (sort-into target spare 0 (length target) (lambda (a b) (< a b))))

(defun sort-down (target spare) (sort-into target spare 0 (length target) (lambda (a b) (> a b))))

;; The two vectors start with the same elements between the bounds, and swap roles at each level.
(defun sort-into (target spare start end predicate)
  (let ((middle (ash (+ start end) -1)))
    (when (> (- middle start) 1) (sort-into spare target start middle predicate))
    (when (> (- end middle) 1) (sort-into spare target middle end predicate))
    (let ((left start) (right middle) (index start)
          (left-item (|getv| spare start)) (right-item (|getv| spare middle)))
      (|putv| target index left-item)   ; so that the loop need not test what the target is
      ;; It leaves in left and middle the bounds of the run that has not ended.
      (loop (cond ((funcall predicate right-item left-item)
                   (|putv| target index right-item)
                   (when (eq (setq right (1+ right)) end) (return))
                   (setq right-item (|getv| spare right)))
                  (t (|putv| target index left-item)
                     (when (eq (setq left (1+ left)) middle) (return (setq left right middle end)))
                     (setq left-item (|getv| spare left))))
            (setq index (1+ index)))
      (|while| (not (eq left middle))
        (|putv| target (setq index (1+ index)) (|getv| spare left))
        (setq left (1+ left))))))

(defun stable-sort (sequence predicate &key key)
  "The same as sort."
  (values (sort/2 sequence (if key (comparer predicate nil key) predicate))))

(defun merge (type a b predicate &key key)
  "Joins two sorted sequences into one of the type. Of two that tie, that of the first comes first."
  (let* ((is-before (comparer predicate nil key))
         (a (fresh-elements a))
         (b (fresh-elements b))
         (head (list nil))
         (last head))
    (|while| (and a b)
      (if (funcall is-before (car b) (car a))
          (setq last (cdr (rplacd last b)) b (cdr b))
          (setq last (cdr (rplacd last a)) a (cdr a))))
    (rplacd last (or a b))
    (sequence-of-type type (cdr head))))
