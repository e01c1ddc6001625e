;;; What only the expansions in old images call.

;; A list of (key . value).
(defun table-entries (table) (|hashcontents| table))
