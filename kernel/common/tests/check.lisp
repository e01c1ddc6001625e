;;; Compares Scute's answers with those in a file of the corpus. It needs sbcl/answer.lisp.

;; Prints each difference, and gives the number of forms that agree.
(defun check-corpus (file)
  (with-open-file (stream file)
    (loop with form = ""
          for line = (read-line stream nil)
          while line
          if (eql 0 (search ";=> " line))
            count (check-answer (shiftf form "") (subseq line 4))
          else
            do (setf form (format nil "~A~A~%" form line)))))

(defun check-answer (form expected)
  (let ((actual (answer form)))
    (or (string= actual expected)
        (format t "~&~A   SBCL: ~A~%  Scute: ~A~%" form expected actual))))
