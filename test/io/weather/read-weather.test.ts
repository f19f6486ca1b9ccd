import { readFileSync } from 'node:fs'
import fc from 'fast-check'
import { createWeather, PhytomerError, syntheticWeather } from 'phytomer'
import { readWeather, writeWeather } from 'phytomer/io'
import { describe, expect, it } from 'vitest'
import { readCases } from '../../support/cases.ts'
import { describeWithRealFiles, realFile } from '../../support/real-files.ts'

const sample = (name) => readFileSync(new URL(`samples/${name}`, import.meta.url), 'utf8')
const station = sample('station.csv')
const read = (text, options = {}) => readWeather(text, { file: 'w.csv', ...options })
const dates = (weather) => Array.from(weather.columns.date, (time) => new Date(time).toISOString().slice(0, 19))
const column = (text, name, options = {}) => [...read(text, options).columns[name]]
const codes = (weather) => weather.warnings.map(({ code }) => code)

describe('readWeather', () => {
  it('reads metadata, numbers, text and daily steps', () => {
    const weather = read(station)
    expect(weather.site).toEqual({ latitude: 43.5, longitude: 3.9 })
    expect(weather.metadata).toMatchObject({ name: "Mas de l'Étang", units: { T: '°C' }, file: 'w.csv' })
    expect([...weather.columns.T]).toEqual([14.5, -1.25, 16.125])
    expect([...weather.columns.duration]).toEqual([86400, 86400, 86400])
    expect(weather.labels.sky).toEqual(['clear', 'cloudy, then rain', 'été'])
    expect(weather.radiationUnit).toBe('MJ/m2/d')
    expect(weather.warnings).toEqual([])
  })

  it("knows ARCHIMED's names and hours, across midnight", () => {
    const weather = read(sample('half-hours.csv'))
    expect(dates(weather)).toEqual(['2019-03-20T23:00:00', '2019-03-20T23:30:00'])
    expect([...weather.columns.duration]).toEqual([1800, 1800])
    expect([...weather.columns.Rh]).toEqual([0.8, 0.825])
    expect([...weather.columns.Ca]).toEqual([410, 411])
    expect([...weather.columns.Ri_SW_f]).toEqual([0, 0])
    expect(weather.metadata.use).toEqual(['Rh', 'clearness'])
    expect(weather.warnings).toEqual([])
  })

  const inRows = (change) => station.replace(/^(date|2021).*/gm, change)
  const semicolons = (line) => line.replace(/,(?! )/g, ';')
  it.each([
    ['UTF-8 with a byte-order mark', Buffer.from(`\ufeff${station}`)],
    ['UTF-16', Buffer.from(`\ufeff${station}`, 'utf16le')],
    ['Windows-1252', Buffer.from(station, 'latin1')],
    ['CR line ends', station.replaceAll('\n', '\r')],
    ['tabs, trailing ones too', inRows((line) => `${line.replace(/,(?! )/g, '\t')}\t\t`)],
    ['semicolons and decimal commas', inRows((line) => semicolons(line).replaceAll('.', ','))],
    ['quoted decimal commas', inRows((line) => line.replace(/(-?\d+)\.(\d+)/g, '"$1,$2"'))],
    ['a title and empty rows', `Station 7, daily means\n,,,\n${station.replace('clear\n', 'clear\n,,,,\n\n')},,,\n`],
    ['a sep= line', `sep=;\n${inRows(semicolons)}`],
    ['padded metadata', station.replace(/^#.*/gm, (line) => `"${line.replaceAll('"', '""')}",,,,,,`)],
    ['titles in upper case', station.replace('date,T,Wind,Rh,P,Ri_SW_f', (line) => line.toUpperCase())],
    [
      'titles in words, with units',
      station.replace('T,Wind,Rh,P,Ri_SW_f', 'Temperature (°C),Wind [m/s],Rh,P (kPa),Ri SW f'),
    ],
    ['blanks around cells', inRows((line) => line.replace(/,(?![ "])/g, ' , '))],
    ['days first', station.replace(/2021-05-(\d\d)/g, '$1/05/2021')],
    ['months first', station.replace(/2021-05-(\d\d)/g, '5/$1/2021 12:00 AM')],
    ['named months', station.replace(/2021-05-(\d\d)/g, '$1-May-2021')],
    ['compact dates', station.replace(/2021-05-/g, '202105')],
  ])('gives the same weather from %s', (_, saved) => {
    const { columns, labels, site, metadata } = read(station)
    expect(read(saved)).toMatchObject({ columns, labels, site, metadata })
  })

  it('asks which of day and month comes first, and takes the answer from an option or from the file', () => {
    const text = 'date,T\n01/02/2021,1\n02/02/2021,2\n'
    expect(() => read(text)).toThrow(/w.csv:2: .*"01\/02\/2021" is ambiguous.*dateOrder \(--date-order/)
    expect(dates(read(text, { dateFormat: 'mm/dd/yyyy' }))[0]).toBe('2021-01-02T00:00:00')
    expect(dates(read(`#' dateFormat: dd/mm/yyyy\n${text}`))[0]).toBe('2021-02-01T00:00:00')
  })

  it.each([
    ['dd.mm.yy HH:MM', '03.02.21 14:30'],
    ['dd/MM/yyyy HH:mm:ss', '03/02/2021 14:30:00'],
    ['yyyy-mm-ddTHH:MM:SS', '2021-02-03T14:30:00'],
    ['d u yyyy', '3 Feb 2021 2:30 pm'],
    ['excel', '44230.604166667'],
  ])('reads dates by the format %s', (dateFormat, date) => {
    expect(dates(read(`date,T\n${date},1`, { dateFormat }))).toEqual(['2021-02-03T14:30:00'])
  })

  it.each([
    [['30/01/21', '31/01/21', '01/02/21']],
    [['1/30/21', '1/31/21', '2/1/21']],
    [['21-01-30', '21-01-31', '21-02-01']],
    [['30-Jan-21', '31-Jan-21', '1-Feb-21']],
  ])('finds the one order in which %j are dates that follow each other', (cells) => {
    const days = dates(read(['date', ...cells].join('\n'))).map((date) => date.slice(0, 10))
    expect(days).toEqual(['2021-01-30', '2021-01-31', '2021-02-01'])
  })

  it('asks for the order of short dates that can be read in several, and takes years of any length in it', () => {
    const text = 'date\n21/06/21\n22/06/21'
    expect(() => read(text)).toThrow(/w.csv:2: .*ambiguous.*--date-order/)
    const weather = read(`${text}\n23/06/2021\n2021-06-24`, { dateOrder: 'day-first' })
    expect(dates(weather)).toEqual([21, 22, 23, 24].map((day) => `2021-06-${day}T00:00:00`))
    expect(dates(read("#' dateOrder: month-first\ndate\n01/02/21"))).toEqual(['2021-01-02T00:00:00'])
  })

  it.each([
    ['unknown-unit', 'date,P (hPa)\n2021-06-21,900\n2021-06-22,901'],
    ['repeated-date', 'date,hour,duration\n2021-06-21,10,1 hour\n2021-06-21,11,1 hour'],
  ])('gives the warning %s', (code, text) => {
    expect(codes(read(text))).toEqual([code])
  })

  it('keeps the clock as written, and notes its zone', () => {
    const weather = read('date,T\n2021-03-28T01:00+01:00,1\n2021-03-28T03:00+02:00,2')
    expect(dates(weather)).toEqual(['2021-03-28T01:00:00', '2021-03-28T02:00:00'])
    expect(weather.site.utcOffset).toBe(1)
    expect(codes(weather)).toEqual(['zone-change'])
  })

  it('repeats the date above on request', () => {
    const text = 'date,hour_start,T\n2021-01-01,10:00:00,1\n,11:00:00,2'
    expect(() => read(text)).toThrow(/w.csv:3: .*fillDates/)
    expect(dates(read(text, { fillDates: true }))[1]).toBe('2021-01-01T11:00:00')
  })

  it('takes the unit of durations from the option, the metadata or the cell', () => {
    const text = 'date,duration\n2021-01-01,2'
    expect(column(`#' duration: Hour\n${text}`, 'duration')).toEqual([7200])
    expect(column(`#' duration: Hour\n${text}`, 'duration', { durationUnit: 'Minute' })).toEqual([120])
    expect(column(`${text} days`, 'duration')).toEqual([172800])
    expect(() => read(text)).toThrow(/durationUnit/)
  })

  it('renames and converts before it derives', () => {
    const options = { rename: { jour: 'date', kelvin: 'T' }, convert: { kelvin: (T) => T - 273 } }
    expect(column('jour,kelvin\n2021-01-01,293', 'lambda', options)).toEqual([2453700])
  })

  it('keeps a supplied variable under its ASCII name, and any other name as it is', () => {
    const { columns } = read('date,ε,Cₐ,__proto__,Tmin,Tmax\n2021-01-01,0.9,380,7,10,20')
    const { emissivity, Ca, T } = columns
    expect([emissivity[0], Ca[0], T[0]]).toEqual([0.9, 380, 15])
    expect(Object.getOwnPropertyDescriptor(columns, '__proto__').value[0]).toBe(7)
  })

  it('does not take a title in another unit for the variable', () => {
    const { columns } = read('date,T (°F),Rh (%)\n2021-01-01,68,1\n2021-01-02,70,50')
    expect([columns.T, columns['T (°F)'][0], columns.Rh[0]]).toEqual([undefined, 68, 0.01])
  })

  it('leaves gaps, and warns of what it mends or doubts', () => {
    const text = 'date,T,Rh,Wind,P,x\n2021-01-01,NA,100,0,1013,-9999\n2021-01-02,,0.5,2,1013,1'
    const weather = read(text)
    expect([...weather.columns.Rh, ...weather.columns.Wind]).toEqual([1, 0.5, 1e-6, 2])
    expect(codes(weather).sort()).toEqual(['humidity-unit', 'missing-code', 'unusual-value', 'weather-raised'])
    expect(column(text, 'x', { missing: [-9999] })).toEqual([Number.NaN, 1])
  })

  it('asks whether a comma parts thousands', () => {
    const text = 'date,T,x\n2021-01-01,1.5,"1,250"'
    expect(() => read(text)).toThrow(/w.csv:2: .*ambiguous.*decimal/)
    expect(column(text, 'x', { decimalMark: 'point' })).toEqual([1250])
    expect(column('date;T;x\n2021-01-01;1,5;1.250,5', 'x')).toEqual([1250.5])
    expect(() => read('date;T;x\n2021-01-01;1,5;1.250')).toThrow(/ambiguous/)
  })

  it.each([
    ['', /empty/],
    ['T,Rh\n1,2', /w.csv:1: no column is called "date"/],
    ['date,T\n', /w.csv:1: .*no rows/],
    ['date,T\n# note\n\n2021-02-30,1', /w.csv:4: "2021-02-30" is not a date/],
    ['date,T\n2021-01-01,warm', /w.csv:2: T is "warm"/],
    ['date,T,Rh\n2021-01-01,1,0.5\n2021-01-02,1', /w.csv:3: .*2 cells under 3/],
    ['date,T\n2021-01-01,1,5', /w.csv:2: .*decimal commas/],
    ['date,x\n2021-01-01,a\n2021-01-02,"b\n2021-01-03,c', /w.csv:3: .*quote/],
    ['date,T\n2021-01-02,1\n2021-01-01,1', /w.csv:3: .*not after/],
    ['date,T\n13/01/2021,1\n01/14/2021,1', /w.csv:3: .*one order/],
    ['T,date\n1,2021-01-01\n#DIV/0!,2021-01-02', /w.csv:3: T is "#DIV\/0!"/],
    ['date,T\n,°C\n2021-01-01,1', /w.csv:2: .*row of units/],
    ['date,T\n2021-01-01,1\nMean,1', /w.csv:3: .*totals/],
    ['id,parent,link,symbol,index,scale\n1,,/,P,1,1', /w.csv:1: .*table of nodes/],
    ['date,T,T\n2021-01-01,1,2', /two columns are called "T"/],
    ['date,Rh\n2021-01-01,140', /w.csv:2: Rh is 140/],
    ["#' a: 1\n#' latitude: 95\ndate\n2021-01-01", /w.csv:2: the latitude is "95"/],
    ["#' a: 1\n#' a: 2\ndate\n2021-01-01", /w.csv:2: the metadata/],
  ])('refuses %j with its place and cause', (text, message) => {
    expect(() => read(text)).toThrow(message)
  })

  it('refuses an unknown option and a wrong value of a known one', () => {
    expect(() => read(station, { dateformat: 'x' })).toThrow(/no option "dateformat"/)
    expect(() => read(station, { dateFormat: 'dd/mm' })).toThrow(/not a dateFormat/)
    expect(() => read(station, { decimalMark: ',' })).toThrow(/decimal/)
  })

  it('gives a table or a clear error for any damaged file', () => {
    const piece = fc.constantFrom(...',;\t"\n#\':-./ 019e&*[{!', '', 'NA', '1e999', 'date')
    const edits = fc.array(fc.tuple(fc.nat(), fc.nat(12), piece), { minLength: 1, maxLength: 4 })
    const damage = (text, [at, cut, added]) =>
      text.slice(0, at % text.length) + added + text.slice((at % text.length) + cut)
    const survives = (text, changes) => {
      try {
        const weather = read(changes.reduce(damage, text))
        expect(weather.columns.date.every(Number.isFinite)).toBe(true)
        expect(read(writeWeather(weather)).columns.date).toEqual(weather.columns.date)
      } catch (error) {
        if (!(error instanceof PhytomerError && error.message.startsWith('w.csv:'))) throw error
      }
    }
    fc.assert(fc.property(fc.constantFrom(station, sample('half-hours.csv')), edits, survives), { numRuns: 1500 })
  })
})

function expectRoundTrip(weather) {
  const { columns, labels, site, radiationUnit } = weather
  const back = readWeather(writeWeather(weather))
  expect([back.columns, back.labels, back.site, back.radiationUnit]).toEqual([columns, labels, site, radiationUnit])
  return back
}

describe('writeWeather', () => {
  it('writes metadata, ISO dates and minutes, and leaves out what a reader derives', () => {
    const weather = createWeather([{ date: '2021-01-01T06:00', duration: 1800, T: 20, VPD: 1.5 }], {
      site: { latitude: 5 },
    })
    expect(writeWeather(weather)).toBe(
      "#' latitude: 5\n#' duration: Minute\ndate,duration,T,VPD\n2021-01-01T06:00:00,30,20,1.5\n",
    )
    expect(writeWeather(weather, { derived: true, durationUnit: 'Hour' })).toMatch(/Hour\n.*,rho,.*\n.*:00,0.5,/)
  })

  it('keeps the unit of a polar winter, which looks like daily totals', () => {
    expect(expectRoundTrip(syntheticWeather({ latitude: 65, days: 10 })).radiationUnit).toBe('W/m2')
  })

  it('keeps text from being a formula, and reads it back', () => {
    const metadata = { note: 'a,\nb;', deep: { list: [1, 'x'] } }
    const weather = createWeather(
      { date: ['2021-01-01', '2021-01-02'], duration: 1, '=x': ['=1+1', '-a'] },
      { metadata },
    )
    expect(writeWeather(weather)).not.toMatch(/(^|,)"?=/m)
    expect(expectRoundTrip(weather).metadata).toMatchObject(metadata)
  })

  it('keeps every bit of random tables', () => {
    const number = (min, max) => fc.double({ min, max, noNaN: true })
    const row = fc.record({
      T: number(-40, 50),
      Rh: number(0.01, 1),
      x: number(-1e300, 1e300),
      duration: fc.integer({ min: 1, max: 1e6 }),
    })
    const roundTrip = (rows) =>
      void expectRoundTrip(createWeather(rows.map((row, at) => ({ ...row, date: at * 1001 }))))
    fc.assert(fc.property(fc.array(row, { minLength: 1 }), roundTrip))
  })

  it('refuses weather with no dates', () => {
    expect(() => writeWeather(createWeather({ T: 1 }))).toThrow(/"date"/)
  })
})

describeWithRealFiles('real weather files', () => {
  const open = (file) => readWeather(readFileSync(realFile(file)), { file })
  const inMemory = { temperature: ['T', 1], relativeHumidity: ['Rh', 100], wind: ['Wind', 1] }

  it.each(readCases('files').filter(({ file }) => file.startsWith('weather/')))('$file is read and kept', (entry) => {
    const weather = open(entry.file)
    expect([weather.length, dates(weather)[0], dates(weather).at(-1)]).toEqual([
      entry.rows,
      entry.firstDate,
      entry.lastDate,
    ])
    expect(new Set(weather.columns.duration)).toEqual(new Set([entry.stepSeconds]))
    for (const [title, { count, sum }] of Object.entries(entry.attributes)) {
      const [name, factor] = inMemory[title] ?? [title, 1]
      const values = weather.columns[name].filter(Number.isFinite)
      expect(values.length).toBe(count)
      expect((values.reduce((a, b) => a + b) * factor) / sum).toBeCloseTo(1, 6)
    }
    expectRoundTrip(weather)
  })

  it.each([
    ['coffee-dense', 'Ri_SW_f', 500],
    ['coffee-sparse', 'clearness', 0.75],
    ['one-plate', 'Ri_SW_f', 100],
    ['simple-plant', 'Ri_custom_f', 10],
  ])('the weather of %s has its light', (scene, name, value) => {
    const { columns, site } = open(`light/${scene}/weather.csv`)
    expect([columns[name][0], columns.duration[0], site.latitude]).toEqual([value, 1800, 15])
  })
})
