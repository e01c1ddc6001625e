;;; Differentiates and simplifies, by rules that are kept on property lists.
(defun derive (e)
  (cond ((numberp e) 0) ((symbolp e) (if (eq e 'x) 1 0)) (t (apply (get (first e) 'derivative) (rest e)))))

(defun simplify (e)
  (if (atom e)
      e
      (destructuring-bind (operator a b) (cons (first e) (mapcar #'simplify (rest e)))
        (cond ((and (numberp a) (numberp b)) (funcall (get operator 'function) a b))
              ((eql a (get operator 'identity)) b)
              ((eql b (get operator 'identity)) a)
              ((find (get operator 'zero :none) (list a b)) 0)
              (t (list operator a b))))))

(defun size (e) (if (atom e) 1 (reduce #'+ (mapcar #'size e))))

(defun run ()
  (setf (get 'sum 'derivative) (lambda (a b) `(sum ,(derive a) ,(derive b)))
        (get 'product 'derivative) (lambda (a b) `(sum (product ,(derive a) ,b) (product ,a ,(derive b))))
        (get 'sum 'function) #'+ (get 'product 'function) #'*
        (get 'sum 'identity) 0 (get 'product 'identity) 1 (get 'product 'zero) 0)
  (loop repeat 8
        sum (let ((e '(product (sum x 1) (product (sum (product x x) y) (product x (sum 3 (product x x)))))))
              (loop repeat 5 do (setf e (simplify (derive e))) sum (size e)))))
