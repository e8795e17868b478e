package io.linematch.logs.input;

import static java.util.Objects.requireNonNullElse;

import com.github.pjfanning.xlsx.StreamingReader;
import io.linematch.events.UserError;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.poi.ss.usermodel.Cell;
import org.apache.poi.ss.usermodel.CellStyle;
import org.apache.poi.ss.usermodel.CellType;
import org.apache.poi.ss.usermodel.Date1904Support;
import org.apache.poi.ss.usermodel.Row;
import org.apache.poi.ss.usermodel.Sheet;
import org.apache.poi.ss.util.CellRangeAddress;
import org.apache.poi.ss.util.CellReference;
import org.jspecify.annotations.Nullable;

/** Turns one sheet of an .xlsx file into text, with a line for each row and times spelled out. */
final class Workbook {
    /** Stands in a cell whose formula has no value, so that only a column which is used makes it an error. */
    private static final String NO_VALUE = "\uFDD0";

    private final String name;
    private final List<String> notes;
    private final List<List<String>> rows = new ArrayList<>();

    private Workbook(String name, List<String> notes) {
        this.name = name;
        this.notes = notes;
    }

    static Path toText(Path file, String name, @Nullable String wanted, List<String> notes) throws IOException {
        Workbook workbook = new Workbook(name, notes);
        try (org.apache.poi.ss.usermodel.Workbook book =
                StreamingReader.builder().open(file.toFile())) {
            workbook.read(workbook.choose(book, wanted), ((Date1904Support) book).isDate1904());
        } catch (UserError e) {
            throw e;
        } catch (RuntimeException e) {
            // The library has many exceptions of its own, with no common parent.
            throw new IOException(e);
        }
        return Containers.asText(workbook.rows);
    }

    /** Stops at a cell whose formula has no value. */
    static void checkHasValue(String file, String cell) {
        int mark = cell.indexOf(NO_VALUE);
        if (mark >= 0) {
            throw new UserError(
                    file + ": cell " + cell.substring(mark + 1).split("\\W", -1)[0]
                            + " has a formula but no saved value; open the file in a spreadsheet program and save it, which works the value out");
        }
    }

    private Sheet choose(org.apache.poi.ss.usermodel.Workbook book, @Nullable String wanted) {
        List<String> names = IntStream.range(0, book.getNumberOfSheets())
                .mapToObj(book::getSheetName)
                .toList();
        int index = IntStream.range(0, names.size())
                .filter(i -> wanted == null
                        ? !book.isSheetHidden(i) && !book.isSheetVeryHidden(i)
                        : names.get(i).equalsIgnoreCase(wanted))
                .findFirst()
                .orElse(wanted == null ? 0 : wanted.matches("[1-9]\\d?") ? Integer.parseInt(wanted) - 1 : names.size());
        if (index >= names.size()) {
            throw new UserError(name + " has no sheet '" + wanted + "'; its sheets are: " + String.join(", ", names));
        }
        if (wanted == null && names.size() > 1) {
            notes.add(name + " has the sheets " + names + ", and the first" + (index > 0 ? " that is not hidden" : "")
                    + " is read; choose another with --sheet");
        }
        return book.getSheetAt(index);
    }

    private void read(Sheet sheet, boolean from1904) {
        List<String> hidden = new ArrayList<>();
        for (Row row : sheet) {
            for (Cell cell : row) {
                set(row.getRowNum(), cell.getColumnIndex(), spell(cell, from1904));
            }
            if (row.getZeroHeight() && row.getRowNum() < rows.size()) {
                hidden.add("row " + (row.getRowNum() + 1));
            }
        }
        IntStream.range(0, rows.stream().mapToInt(List::size).max().orElse(0))
                .filter(sheet::isColumnHidden)
                .forEach(column -> hidden.add("column " + CellReference.convertNumToColString(column)));
        if (!hidden.isEmpty()) {
            notes.add(name + ": " + hidden.get(0)
                    + (hidden.size() > 1 ? " and " + (hidden.size() - 1) + " more are" : " is")
                    + " hidden or filtered out, and read all the same; delete what should not count");
        }
        sheet.getMergedRegions().forEach(this::spread);
    }

    /** A cell that is merged over rows counts for each of them. One across columns is a title or a remark, and stays one. */
    private void spread(CellRangeAddress merged) {
        int column = merged.getFirstColumn();
        List<String> first = merged.getFirstRow() < rows.size() ? rows.get(merged.getFirstRow()) : List.of();
        for (int row = merged.getFirstRow() + 1;
                row <= Math.min(merged.getLastRow(), rows.size() - 1) && column < first.size();
                row++) {
            if (!rows.get(row).isEmpty()) {
                set(row, column, first.get(column));
            }
        }
    }

    private void set(int row, int column, String text) {
        if (text.isEmpty()) {
            return;
        }
        while (rows.size() <= row) {
            rows.add(new ArrayList<>());
        }
        List<String> cells = rows.get(row);
        while (cells.size() <= column) {
            cells.add("");
        }
        cells.set(column, text);
    }

    private static String spell(Cell cell, boolean from1904) {
        boolean formula = cell.getCellType() == CellType.FORMULA;
        CellType type = formula ? cell.getCachedFormulaResultType() : cell.getCellType();
        String raw = requireNonNullElse(cell.getStringCellValue(), "");
        if (raw.isEmpty() && type != CellType.STRING) {
            return formula ? NO_VALUE + cell.getAddress().formatAsString() : "";
        }
        CellStyle style = cell.getCellStyle();
        return type == CellType.NUMERIC
                ? NumberFormats.spell(
                        cell.getNumericCellValue(),
                        style == null ? "" : requireNonNullElse(style.getDataFormatString(), ""),
                        from1904)
                : raw;
    }
}
