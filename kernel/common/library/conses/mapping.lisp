;;; Calling a function on the parts of lists, and of sequences in general.

;; Calls `visit` with a list of what is left of each list, until one has ended.
(defun map-tails (visit lists)
  (do ((tails lists (|mapcar| tails #'cdr)))
      ((|memq| nil tails))
    (funcall visit tails)))

(defun map-elements (visit lists)
  (map-tails (lambda (tails) (funcall visit (|mapcar| tails #'car))) lists))

;; A list of what `function` gives for each list of arguments that `mapper` finds.
(defun gathering (mapper function lists)
  (let ((results nil))
    (funcall mapper (lambda (arguments) (push (apply function arguments) results)) lists)
    (|reversip| results)))

(defun mapcar (function list &rest more)
  "A list of what a function gives for the first elements of the lists, the second, and so on."
  (gathering #'map-elements function (cons list more)))

(defun mapcar/2 (function list) (|mapcar| list function))

(defun mapc (function list &rest more)
  "Like mapcar, but only for the effect. It gives the first list."
  (map-elements (lambda (arguments) (apply function arguments)) (cons list more))
  list)

(defun mapc/2 (function list)
  (|mapc| list function)
  list)

(defun mapcan (function list &rest more)
  "Like mapcar, but joins the results as by nconc."
  (join-all #'nconc/2 (if more (apply #'mapcar function list more) (mapcar function list))))

(defun maplist (function list &rest more)
  "Like mapcar, but the function gets the lists themselves, then their cdrs, and so on."
  (gathering #'map-tails function (cons list more)))

(defun mapl (function list &rest more)
  "Like maplist, but only for the effect. It gives the first list."
  (map-tails (lambda (arguments) (apply function arguments)) (cons list more))
  list)

(defun mapcon (function list &rest more)
  "Like maplist, but joins the results as by nconc."
  (join-all #'nconc/2 (apply #'maplist function list more)))

(defun map (type function sequence &rest more)
  "Like mapcar, for any sequences. The type of the result is list, vector, string or nil."
  (let ((results (if more
                     (gathering #'map-elements function (mapcar #'elements (cons sequence more)))
                     (mapcar function (elements sequence)))))
    (and type (sequence-of-type type results))))

(defun map-into (result function &rest sequences)
  "Like map, but stores the results in a sequence."
  (replace result
           (gathering #'map-elements
                      (lambda (old &rest arguments) (apply function arguments))
                      (mapcar #'elements (cons result sequences)))))

(defun some (predicate sequence &rest more)
  "The first true value that the predicate gives for elements of the sequences, or nil."
  (do ((tails (mapcar #'elements (cons sequence more)) (mapcar #'cdr tails)))
      ((|memq| nil tails))
    (let ((value (apply predicate (mapcar #'car tails))))
      (when value (return value)))))

(defun some/2 (predicate sequence)
  (dolist (item (elements sequence))
    (let ((value (funcall predicate item)))
      (when value (return value)))))

(defun every (predicate sequence &rest more)
  "Whether the predicate is true of all the elements."
  (not (apply #'some (complement predicate) sequence more)))

(defun every/2 (predicate sequence)
  (dolist (item (elements sequence) t)
    (unless (funcall predicate item) (return nil))))

(defun notany (predicate sequence &rest more)
  "Whether the predicate is true of none of the elements."
  (not (apply #'some predicate sequence more)))

(defun notevery (predicate sequence &rest more)
  "Whether the predicate is false of any of the elements."
  (not (apply #'every predicate sequence more)))

(defun reduce (function sequence &key key from-end (start 0) end (initial-value nil has-initial))
  "Combines the elements, two at a time, from the left."
  (let ((items (bounded sequence start end)))
    (when key (setq items (mapcar key items)))
    (when from-end (setq items (reverse items)))
    (if (or items has-initial)
        (let ((result (if has-initial initial-value (pop items))))
          (dolist (item items result)
            (setq result
                  (if from-end (funcall function item result) (funcall function result item)))))
        (values (funcall function)))))
