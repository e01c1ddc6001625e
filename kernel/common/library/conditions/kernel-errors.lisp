;;; An error of the kernel's own becomes a condition where it happens, if anything would see it.

;; `detail` is what was expected of the datum, or the operation that it is the operands of.
;; `floor` is the handlers that are outside an errorset, or t if there is no errorset.
(defun signal-kernel-error (type message datum detail floor)
  (let ((condition
          (case type
            (condition datum)
            (type-error (make-condition type :datum datum
                                             :expected-type (type-for-words detail datum message)))
            (division-by-zero (make-condition type :operation detail :operands datum))
            (simple-error
             (make-condition type :format-control "~A" :format-arguments (list message)))
            (t (make-condition type :name datum :pathname datum :stream datum)))))
    (unless (eq condition datum) (set-local-slot condition '|message| message))
    (offer-condition condition floor)
    (when (eq floor t) (run-debugger-hook condition))))

;; The type that a built-in meant by "expected ...". Failing that, one that the datum is not of.
(defun type-for-words (words datum message)
  (let ((type (cdr (|assoc| words '(("a list" . list) ("a number" . number) ("an integer" . integer)
                                    ("a symbol" . symbol) ("a variable" . symbol)
                                    ("a string" . string) ("a character" . character)
                                    ("a vector" . simple-vector) ("an array" . array)
                                    ("a sequence" . sequence) ("a function" . function)
                                    ("a hash table" . hash-table) ("a stream" . stream)
                                    ("a rational number" . rational) ("a small integer" . fixnum)
                                    ("a positive number" . (real (0)))
                                    ("an integer that is not negative" . (integer 0))
                                    ("a small integer that is not negative"
                                     . (and fixnum (integer 0))))))))
    ;; A list can be refused too, for being dotted or circular.
    (cond ((and type (not (and (eq type 'list) (consp datum)))) type)
          ((consp words) (car words))
          ((|equal| words "a pair") (if (and datum (not (search "RPLAC" message))) 'list 'cons))
          ((eql (search "a structure of type " words) 0) (read-from-string (subseq words 20)))
          ((eql (search "an integer from " words) 0)
           (let ((parts (read-from-string (format nil "(~A)" (subseq words 16)))))
             (list 'integer (first parts) (third parts))))
          (t (list 'not (list 'eql datum))))))
