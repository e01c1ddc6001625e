;;; What :key, :test and :test-not come to.

(defun keyed (key item)
  (if key (funcall key item) item))

;; For a built-in that takes any number of arguments, a function that is quicker with two. Or nil.
(defun quick-binary (function)
  (cond ((eq function #'<) (lambda (a b) (< a b)))
        ((eq function #'>) (lambda (a b) (> a b)))
        ((eq function #'=) (lambda (a b) (= a b)))
        ((eq function #'<=) (lambda (a b) (<= a b)))
        ((eq function #'>=) (lambda (a b) (>= a b)))
        ((eq function #'+) (lambda (a b) (+ a b)))
        ((eq function #'*) (lambda (a b) (* a b)))
        ((eq function #'max) (lambda (a b) (max a b)))
        ((eq function #'min) (lambda (a b) (min a b)))
        ((eq function #'char=) (lambda (a b) (char= a b)))
        ((eq function #'char<) (lambda (a b) (char< a b)))))

(defun as-binary (function) (or (quick-binary function) function))

(defun sameness (test test-not)
  (cond ((null test-not) (if test (as-binary test) (lambda (a b) (eql a b))))
        (test (bad-program "~S and ~S cannot both be given" :test :test-not))
        (t (lambda (a b) (not (funcall test-not a b))))))

;; A function that compares the keys of two elements.
(defun comparer (test test-not key)
  (let ((test (sameness test test-not)))
    (if key (lambda (a b) (funcall test (funcall key a) (funcall key b))) test)))

;; These three give a predicate on elements.
(defun matcher (item test test-not key)
  (cond ((or test test-not)
         (let ((test (sameness test test-not)))
           (lambda (element) (funcall test item (keyed key element)))))
        (key (lambda (element) (eql item (funcall key element))))
        (t (lambda (element) (eql item element)))))

(defun satisfier (predicate key)
  (if key (lambda (element) (funcall predicate (funcall key element))) predicate))

(defun dissatisfier (predicate key)
  (lambda (element) (not (funcall predicate (keyed key element)))))
