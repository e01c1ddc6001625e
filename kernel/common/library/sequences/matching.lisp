;;; What :key, :test and :test-not come to.

(defun keyed (key item)
  (if key (funcall key item) item))

(defun sameness (test test-not)
  (cond ((null test-not) (or test #'eql))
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
