;;; Parses arithmetic from a stream, a character at a time, and evaluates it.
(defun next-is (character in)
  (and (eql (peek-char t in nil) character) (read-char in)))

(defun parse-number (in)
  (loop with n = 0
        for digit = (digit-char-p (peek-char nil in nil #\;))
        while digit
        do (read-char in) (setf n (+ (* 10 n) digit))
        finally (return n)))

(defun parse-factor (in)
  (cond ((next-is #\( in) (prog1 (parse-sum in) (next-is #\) in)))
        ((next-is #\- in) (list '- 0 (parse-factor in)))
        (t (parse-number in))))

(defun parse-product (in)
  (let ((left (parse-factor in)))
    (if (next-is #\* in) (list '* left (parse-product in)) left)))

(defun parse-sum (in)
  (let ((left (parse-product in)))
    (if (next-is #\+ in) (list '+ left (parse-sum in)) left)))

(defun value (tree)
  (if (atom tree) tree (mod (funcall (first tree) (value (second tree)) (value (third tree))) 1000003)))

(defun run ()
  (let ((text (with-output-to-string (out)
                (dotimes (i 3000) (write-string "(12 + 345 * (67 + -8)) * 9012 + 3 * (4 + 56);" out)))))
    (with-input-from-string (in text)
      (loop while (peek-char t in nil) sum (value (parse-sum in)) do (next-is #\; in)))))
