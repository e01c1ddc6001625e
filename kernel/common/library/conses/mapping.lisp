;;; Calling a function on the parts of lists.

;; Calls `visit` with a list of what is left of each list, until one has ended.
(defun map-tails (visit lists)
  (do ((tails lists (|mapcar| tails #'cdr)))
      ((|memq| nil (|mapcar| tails #'check-list)))
    (funcall visit tails)))

(defun map-elements (visit lists)
  (do ((tails lists (|mapcar| tails #'cdr)))
      ((|memq| nil tails))
    (funcall visit (|mapcar| tails #'car))))

;; A list of what `function` gives for each list of arguments that `mapper` finds.
(defun gathering (mapper function lists)
  (let ((results nil))
    (funcall mapper
             (lambda (arguments) (setq results (cons (apply function arguments) results)))
             lists)
    (|reversip| results)))

(defun mapcar (function list &rest more)
  "A list of what a function gives for the first elements of the lists, the second, and so on."
  (values (if more (gathering #'map-elements function (cons list more)) (|mapcar| list function))))

(defun mapcar/2 (function list) (values (|mapcar| list function)))

(defun mapcar/3 (function a b)
  (do ((function (as-binary function)) (results nil) (a a (|cdr| a)) (b b (|cdr| b)))
      ((or (endp a) (endp b)) (|reversip| results))
    (setq results (cons (funcall function (|car| a) (|car| b)) results))))

(defun mapc (function list &rest more)
  "Like mapcar, but only for the effect. It gives the first list."
  (map-elements (lambda (arguments) (apply function arguments)) (cons list more))
  list)

(defun mapc/2 (function list)
  (|mapc| list function)
  list)

(defun mapcan (function list &rest more)
  "Like mapcar, but joins the results as by nconc."
  (values (join-all #'nconc/2 (apply #'mapcar function list more))))

(defun mapcan/2 (function list) (values (join-all #'nconc/2 (|mapcar| list function))))

(defun maplist (function list &rest more)
  "Like mapcar, but the function gets the lists themselves, then their cdrs, and so on."
  (values (gathering #'map-tails function (cons list more))))

(defun mapl (function list &rest more)
  "Like maplist, but only for the effect. It gives the first list."
  (map-tails (lambda (arguments) (apply function arguments)) (cons list more))
  list)

(defun mapcon (function list &rest more)
  "Like maplist, but joins the results as by nconc."
  (values (join-all #'nconc/2 (apply #'maplist function list more))))
