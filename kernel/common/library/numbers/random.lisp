;;; Random numbers.
;;;
;;; A state holds a cons whose car is the seed. The first state holds nil instead, and stands for
;;; Standard Lisp's generator, which differs at each boot and obeys randomseed. So does nil itself.

(defvar *random-state* (new-instance '((random-state) seed) nil))

(defun random-state-p (x)
  "Whether x is a random state."
  (is-a x 'random-state))

(defun seed-cell (state)
  (cond ((null state) nil)
        ((random-state-p state) (slot state nil 1))
        (t (wrong-type state 'random-state))))

(defun random (limit &optional (state *random-state*))
  "A number from zero up to but not the limit, and of its type."
  (random limit state))

(defun random/1 (limit) (random limit *random-state*))

(defun random/2 (limit state)
  (let ((cell (seed-cell state)))
    (unless (and (or (integerp limit) (floatp limit)) (> limit 0))
      (wrong-type limit '(or (integer 1) (float (0.0)))))
    (if cell (random-from-seed limit cell) (|random| limit))))

(defun make-random-state (&optional state)
  "A copy of a random state, or of the current one for nil. For t it is unlike any other."
  (let ((cell (and (not (eq state t)) (seed-cell (or state *random-state*)))))
    (new-instance '((random-state) seed)
                  (list (cond ((eq state t) (|random| (ash 1 64)))
                              (cell (car cell))
                              (t (machine-seed)))))))
