;;; Calling a function on the elements of sequences.

;; Calls the function on the first element of each sequence, then on the second, and so on. It stops
;; when a sequence ends, or when `receive` makes something true of a result, and gives that.
(defun map-until (receive function sequences)
  (let ((cursors (|mapcar| sequences #'check-sequence)))
    (do ((index 0 (1+ index)))
        ((has-any-ended cursors index) nil)
      (let ((outcome (funcall receive (apply function (take-arguments cursors index)))))
        (when outcome (return outcome))))))

(defun check-sequence (x)
  (if (is-sequence x) x (expected "a sequence" x)))

;; A cursor is a vector, or what is left of a list.
(defun has-ended (cursor index)
  (if (listp cursor) (null cursor) (>= index (length cursor))))

(defun cursor-item (cursor index)
  (if (consp cursor) (car cursor) (vector-item cursor index)))

(defun has-any-ended (cursors index)
  (dolist (cursor cursors nil)
    (when (has-ended cursor index) (return t))))

(defun take-arguments (cursors index)
  (and cursors
       (let ((cursor (car cursors)))
         (when (consp cursor) (rplaca cursors (check-list (cdr cursor))))
         (cons (cursor-item cursor index) (take-arguments (cdr cursors) index)))))

(defun map (type function sequence &rest more)
  "Like mapcar, for any sequences. The type is that of the result, or nil for none."
  (let ((results nil))
    (map-until (lambda (result) (when type (setq results (cons result results))) nil)
               function
               (cons sequence more))
    (and type (sequence-of-type type (|reversip| results)))))

(defun map/3 (type function sequence)
  (cond (type (sequence-of-type type (mapcar function (elements sequence))))
        (t (some/2 (lambda (item) (funcall function item) nil) sequence))))

(defun map-into (result function &rest sequences)
  "Like map, but stores the results in a sequence, and moves any fill pointer to after them."
  (let ((room (if (listp (check-sequence result)) (length result) (array-total-size result)))
        (rest result)
        (count 0))
    (mapc #'check-sequence sequences)
    (when (> room 0)
      (map-until (lambda (item)
                   (if (listp result)
                       (setq rest (cdr (rplaca rest item)))
                       (set-vector-item result count item))
                   (eq (setq count (1+ count)) room))
                 function
                 sequences))
    (when (and (vectorp result) (array-has-fill-pointer-p result))
      (setf (fill-pointer result) count))
    result))

(defun some (predicate sequence &rest more)
  "The first true value that the predicate gives for elements of the sequences, or nil."
  (values (map-until #'identity predicate (cons sequence more))))

(defun some/2 (predicate sequence)
  (if (listp sequence)
      (dolist (item sequence)
        (let ((value (funcall predicate item)))
          (when value (return value))))
      (dotimes (index (length sequence))
        (let ((value (funcall predicate (vector-item sequence index))))
          (when value (return value))))))

(defun some/3 (predicate a b)
  (values (some-pair (as-binary predicate) a b)))

(defun some-pair (predicate a b)
  (do ((index 0 (1+ index)) (a (check-sequence a)) (b (check-sequence b)))
      ((or (has-ended a index) (has-ended b index)) nil)
    (let ((value (funcall predicate (cursor-item a index) (cursor-item b index))))
      (when value (return value))
      (when (consp a) (setq a (check-list (cdr a))))
      (when (consp b) (setq b (check-list (cdr b)))))))

(defun every (predicate sequence &rest more)
  "Whether the predicate is true of all the elements."
  (not (map-until #'not predicate (cons sequence more))))

(defun every/2 (predicate sequence)
  (if (listp sequence)
      (dolist (item sequence t)
        (unless (funcall predicate item) (return nil)))
      (dotimes (index (length sequence) t)
        (unless (funcall predicate (vector-item sequence index)) (return nil)))))

(defun every/3 (predicate a b)
  (let ((predicate (as-binary predicate)))
    (not (some-pair (lambda (x y) (not (funcall predicate x y))) a b))))

(defun notany (predicate sequence &rest more)
  "Whether the predicate is true of none of the elements."
  (not (if more (apply #'some predicate sequence more) (some predicate sequence))))

(defun notevery (predicate sequence &rest more)
  "Whether the predicate is false of any of the elements."
  (not (if more (apply #'every predicate sequence more) (every predicate sequence))))

(defun reduce (function sequence &key key from-end (start 0) end (initial-value nil has-initial))
  "Combines the elements, two at a time, from the left."
  (let ((items (bounded sequence start end)))
    (when from-end (setq items (revappend items nil)))
    (cond (has-initial (fold-items function initial-value items key from-end))
          (items (fold-items function (keyed key (car items)) (cdr items) key from-end))
          (t (values (funcall function))))))

(defun reduce/2 (function sequence)
  (let ((items (elements sequence)))
    (if items
        (fold-items function (car items) (cdr items) nil nil)
        (values (funcall function)))))

;; The compiler can put the user's own function into the second loop, if it sees which that is.
(defun fold-items (function result items key from-end)
  (let ((quick (quick-binary function)))
    (if quick
        (fold-by quick result items key from-end)
        (fold-by function result items key from-end))))

(defun fold-by (function result items key from-end)
  (dolist (item items result)
    (setq result (if from-end
                     (funcall function (keyed key item) result)
                     (funcall function result (keyed key item))))))
